// Uses a numbered series of names, such as ROM1 to ROM4, where the parts that the run has placed bear it out.

import { placeInSeries } from './names.js';
import type { Arrangement, Part } from './part.js';

/**
 * The address that its number gives each of the other parts. `placed` are those that the run is sure of. `contradicted` has
 * the series that they are out of order in.
 */
export function addressesBySeries(
  placed: Arrangement,
  parts: readonly Part[],
): { addresses: Map<Part, number>; contradicted: string[] } {
  const members = parts.flatMap((part) => {
    const place = placeInSeries(part.dump.file);
    return place && !part.named
      ? [{ part, ...place, address: placed.find((fitted) => fitted.part === part)?.address }]
      : [];
  });
  const addresses = new Map<Part, number>();
  const contradicted: string[] = [];
  for (const series of new Set(members.map((member) => member.series))) {
    const own = members.filter((member) => member.series === series).sort((a, b) => a.number - b.number);
    const witnesses = own.flatMap(({ part, number, address }) =>
      address === undefined ? [] : [{ part, number, address }],
    );
    if (witnesses.some(({ address }, n) => n > 0 && address < witnesses[n - 1].address)) {
      contradicted.push(series);
      continue;
    }
    for (const { part, number, address } of own) {
      const before = witnesses.findLast((witness) => witness.number < number);
      if (address === undefined && before?.part.size === part.size)
        addresses.set(part, before.address + (number - before.number) * part.size);
    }
  }
  return { addresses, contradicted };
}
