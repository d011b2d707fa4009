// The stack of files and macro expansions from which statements are read.

import { formatSize, LIMITS } from '../../core/limits.js';
import { linesOf } from '../../formats/text/text-decoding.js';
import { StatementError } from './diagnostics.js';
import { RULES } from './dialects.js';
import { type Bindings, substitute } from './macros.js';
import type { BodyLine, Origin } from './origin.js';
import type { Reading } from './reading.js';
import { type Span, splitLine } from './syntax.js';

export interface SourceStatement {
  span: Span;
  origin: Origin;
  /** The innermost macro that produced it. */
  macro?: string;
  /** Where it is written in that macro, and where each macro around that one is called. */
  written?: readonly Origin[];
}

interface Frame {
  statements: Iterator<SourceStatement>;
  /** Only a macro's frame has these. LOCAL adds to them. */
  bindings?: Bindings;
  /** How many IFs were open when it began. */
  conditions: number;
}

/** The statements to assemble: files within files, and macros within macros, within the limits. */
export class Source {
  /** The line last read. */
  origin: Origin = { file: undefined, line: 1, text: '' };
  /** The `written` of the statement last read. */
  private callers: readonly Origin[] = [];
  private readonly frames: Frame[] = [];
  private lines = 0;
  private bytes = 0;

  /** `macroEnded` is told how many IFs were open at the call. */
  constructor(
    private readonly reading: Reading,
    private readonly macroEnded: (conditions: number) => void,
  ) {}

  /** The parameters of the macro being expanded, if one is. */
  get bindings(): Bindings | undefined {
    return this.frames.at(-1)?.bindings;
  }

  next(): SourceStatement | undefined {
    while (this.frames.length > 0) {
      const statement = this.nextInFrame();
      if (statement) {
        this.callers = statement.written ?? [];
        return statement;
      }
      const { bindings, conditions } = this.frames.pop() as Frame;
      if (bindings) this.macroEnded(conditions);
    }
    return undefined;
  }

  /** As `next`, but stops at the end of the present file or macro. */
  nextInFrame(): SourceStatement | undefined {
    return this.frames.at(-1)?.statements.next().value ?? undefined;
  }

  include(file: string | undefined, text: string): void {
    if (this.frames.filter(({ bindings }) => !bindings).length > LIMITS.includeDepth) {
      throw new StatementError(
        `includes nest more than ${LIMITS.includeDepth} deep; does a file include itself?`,
        0,
        true,
      );
    }
    this.frames.push({ statements: this.readFile(file, text), conditions: 0 });
  }

  /** Expands `body` once for each of `rounds`. */
  expand(name: string, body: readonly BodyLine[], rounds: Iterable<Bindings>, conditions: number): void {
    if (this.frames.length > LIMITS.macroDepth) {
      throw new StatementError(
        `macros nest more than ${LIMITS.macroDepth} deep; does ${name} call itself without end?`,
        0,
        true,
      );
    }
    const bindings: Bindings = new Map();
    this.frames.push({ statements: this.readMacro(name, body, rounds, bindings), bindings, conditions });
  }

  /** EXITM. Returns how many IFs were open at the call. */
  leaveMacro(): number {
    return (this.frames.pop() as Frame).conditions;
  }

  /** The file that was just included is the last. */
  endAfterThisFile(): void {
    this.frames.splice(0, this.frames.length - 1);
  }

  end(): void {
    this.frames.length = 0;
  }

  private *readFile(file: string | undefined, text: string): Generator<SourceStatement> {
    let line = 0;
    for (const content of linesOf(text)) {
      const origin = { file, line: ++line, text: content };
      this.origin = origin;
      this.charge(content);
      for (const span of this.split(content)) yield { span, origin };
    }
  }

  private *readMacro(
    macro: string,
    body: readonly BodyLine[],
    rounds: Iterable<Bindings>,
    bindings: Bindings,
  ): Generator<SourceStatement> {
    const { origin, callers } = this;
    for (const round of rounds) {
      this.charge('');
      bindings.clear();
      for (const [parameter, argument] of round) bindings.set(parameter, argument);
      for (const { text: line, origin: place } of body) {
        const written = [place, ...callers];
        const text = substitute(line, bindings, RULES[this.reading.dialect].macros);
        this.charge(text.length > line.length ? text : line);
        for (const span of this.split(text)) yield { span, origin, macro, written };
      }
    }
  }

  private split(line: string): Span[] {
    return splitLine(line, this.reading.dialect, this.reading.keepsCommentsWhole);
  }

  private charge(line: string): void {
    this.bytes += line.length;
    const fail = (message: string): never => {
      throw new StatementError(message, 0, true);
    };
    if (line.length > LIMITS.lineLength) fail(`this line is longer than ${LIMITS.lineLength} characters`);
    if (++this.lines > LIMITS.expandedLines) fail(`the source expands to more than ${LIMITS.expandedLines} lines`);
    if (this.bytes > LIMITS.expandedBytes) fail(`the source expands to more than ${formatSize(LIMITS.expandedBytes)}`);
  }
}
