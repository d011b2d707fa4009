// The Debugger tab.
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { hex } from '../../../core/text-format.js';
import type { Inspection } from '../../worker/protocol.js';
import { Block, Pairs, roveAmong, Scroller, type ViewProps } from '../widgets.js';
import { RegisterStrip, StepButtons } from './step-buttons.js';

const BYTES_IN_ROW = 8;

function Listing({ bench, code }: ViewProps & Pick<Inspection, 'code'>): JSX.Element {
  return (
    <ol class="listing" onKeyDown={roveAmong('button')}>
      {code.map(({ address, bytes, label, text, breakpoint }, row) => (
        <li key={row} aria-current={address === bench.frame?.registers.pc}>
          <button
            type="button"
            class="dot"
            tabIndex={row === 0 ? 0 : -1}
            aria-pressed={breakpoint}
            aria-label={`Breakpoint at ${hex(address, 4)}`}
            onClick={() => bench.ask('toggleBreakpoint', address)}
          />
          <span>{hex(address, 4)} </span>
          <span class="quiet">{bytes.padEnd(9)}</span>
          <b>{(label ?? '').padEnd(7)} </b>
          <span>{text}</span>
        </li>
      ))}
    </ol>
  );
}

function dump({ address, bytes }: Inspection['memory']): string {
  const rows = Array.from({ length: bytes.length / BYTES_IN_ROW }, (_, n) => [
    ...bytes.subarray(n * BYTES_IN_ROW, (n + 1) * BYTES_IN_ROW),
  ]);
  const text = (row: number[]): string =>
    row.map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.')).join('');
  return rows
    .map(
      (row, n) =>
        `${hex((address + n * BYTES_IN_ROW) & 0xffff, 4)}  ${row.map((byte) => hex(byte, 2)).join(' ')}  ${text(row)}`,
    )
    .join('\n');
}

export function DebuggerView({ bench }: ViewProps): JSX.Element {
  const [memoryAt, setMemoryAt] = useState('3D00');
  const [answer, setAnswer] = useState('');
  const inspection = bench.frame?.inspection;
  useEffect(() => {
    bench.ask('inspect', memoryAt);
    return (): void => {
      bench.ask('inspect', undefined);
    };
  }, [bench, memoryAt]);
  const command = async (event: SubmitEvent): Promise<void> => {
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    const said = await bench.ask('command', String(new FormData(form).get('line')));
    setAnswer(said ?? '');
    if (said !== undefined) form.reset();
  };
  const from = (
    <input
      type="text"
      size={7}
      aria-label="Memory address or symbol"
      defaultValue={memoryAt}
      onChange={({ currentTarget }) => setMemoryAt(currentTarget.value || '0')}
    />
  );
  return (
    <>
      <StepButtons bench={bench} byLine={false} />
      <RegisterStrip bench={bench} />
      {inspection && (
        <div class="columns">
          <Block title="Disassembly">
            <Listing bench={bench} code={inspection.code} />
          </Block>
          <Block title="Memory" extra={from}>
            <pre class="dump">{dump(inspection.memory)}</pre>
          </Block>
          <Block title="Stack">
            <div class="split">
              <pre>{inspection.stack.map(({ address, value }) => `${hex(address, 4)}  ${value}`).join('\n')}</pre>
              <pre>{inspection.calls.join('\n') || 'no calls open'}</pre>
            </div>
          </Block>
          <Block title="Watch and change">
            <form class="row" onSubmit={command}>
              <input
                type="text"
                name="line"
                class="grow"
                aria-label="Debugger command"
                placeholder="watch 3D00 if A > 5, set B = 1, help"
                autocomplete="off"
              />
              <button type="submit">Do</button>
            </form>
            {answer && (
              <Scroller label="The command's answer" class="answer">
                <pre>{answer}</pre>
              </Scroller>
            )}
            <ul class="plain">
              {inspection.watchpoints.map(({ id, text }) => (
                <li key={id} class="row">
                  <span class="grow">{text}</span>
                  <button
                    type="button"
                    class="link"
                    aria-label={`Remove: ${text}`}
                    onClick={() => bench.ask('command', `delete ${id}`)}
                  >
                    Remove
                  </button>
                </li>
              ))}
            </ul>
          </Block>
          {Object.entries(inspection.chips).map(([chip, rows]) => (
            <Block key={chip} title={chip}>
              <Pairs rows={rows} />
            </Block>
          ))}
        </div>
      )}
    </>
  );
}
