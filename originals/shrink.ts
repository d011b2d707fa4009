// Cuts a failing case down, for as long as it still fails.

/** Drops runs of items, long ones first. */
export function shrinkList<T>(items: readonly T[], stillFails: (items: readonly T[]) => boolean): readonly T[] {
  let best = items;
  for (let before = Infinity; best.length < before; ) {
    before = best.length;
    for (let length = Math.ceil(best.length / 2); length > 0; length = length > 4 ? length >> 1 : length - 1) {
      for (let at = 0; at + length <= best.length; ) {
        const shorter = best.toSpliced(at, length);
        if (stillFails(shorter)) best = shorter;
        else at += length > 4 ? length : 1;
      }
    }
  }
  return best;
}

/** Lines first, and then the items in each list of data. A module's END and its first ASEG stay. */
export function shrinkProgram(
  program: readonly string[],
  stillFails: (program: readonly string[]) => boolean,
): string[] {
  let best = [...program];
  for (const [n, text] of program.entries()) {
    const [, head, body, end] = /^((?:\tASEG\n)?)(.*?)(\tEND\b[^\n]*\n)$/s.exec(text) ?? [];
    const withLines = (lines: readonly string[]): string[] => best.with(n, head + lines.join('') + end);
    let lines = shrinkList(body.match(/.*\n/g) ?? [], (fewer) => stillFails(withLines(fewer)));
    for (const [at, line] of lines.entries()) {
      const [, start, list] = /^(.*\tD[BW]\t)(.*)\n/.exec(line) ?? [];
      if (list === undefined) continue;
      const withItems = (items: readonly string[]): string[] => lines.with(at, `${start}${items}\n`);
      const items = list.match(/('[^']*'|"[^"]*"|[^,])+/g) ?? [];
      lines = withItems(shrinkList(items, (fewer) => fewer.length > 0 && stillFails(withLines(withItems(fewer)))));
    }
    best = withLines(lines);
  }
  return best;
}
