// Memory, a byte of which a click changes. It folds away.

import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { addressH, hex } from '../../../core/text-format.js';
import { USUAL_ORIGIN } from '../../../hardware/roms/monitor-addresses.js';
import type { ViewProps } from '../widgets.js';
import { FoldHeading, roveAmong, submitted } from '../widgets.js';
import { HexValue } from './hex-value.js';

const BYTES_IN_ROW = 8;
const TALL_WINDOW = 800;

const asText = (row: readonly number[]): string =>
  row.map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.')).join('');

export function MemoryView({ bench }: ViewProps): JSX.Element {
  const [address, setAddress] = useState(USUAL_ORIGIN);
  const { memory: isOpen = innerHeight >= TALL_WINDOW } = bench.preferences;
  const rows = innerHeight >= TALL_WINDOW ? 8 : 4;
  const memory = bench.frame?.memory;
  useEffect(() => {
    bench.ask('watch', { memory: isOpen ? address : undefined });
  }, [bench, address, isOpen]);
  const move = (by: number): void => setAddress((address + by * BYTES_IN_ROW) & 0xffff);
  const goTo = async (event: SubmitEvent): Promise<void> =>
    setAddress((await bench.ask('addressOf', submitted(event).place || '0')) ?? address);
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    move(Math.sign(event.deltaY));
  };
  const row = ({ address: first, bytes }: NonNullable<typeof memory>, n: number): JSX.Element => {
    const own = [...bytes.subarray(n * BYTES_IN_ROW, (n + 1) * BYTES_IN_ROW)];
    const at = (column: number): number => (first + n * BYTES_IN_ROW + column) & 0xffff;
    return (
      <li key={n}>
        <span class="quiet">{hex(at(0), 4)}</span>
        {own.map((byte, column) => (
          <HexValue
            key={column}
            bench={bench}
            name={addressH(at(column))}
            value={byte}
            digits={2}
            tabIndex={n + column === 0 ? 0 : -1}
            onSet={(value) => bench.ask('writeMemory', at(column), value)}
          />
        ))}
        <span class="quiet">{asText(own)}</span>
      </li>
    );
  };
  return (
    <section class="memory" aria-label="Memory">
      <div class="fold-head">
        <FoldHeading isOpen={isOpen} onToggle={() => bench.prefer({ memory: !isOpen })}>
          Memory
        </FoldHeading>
        {isOpen && (
          <form class="row" onSubmit={goTo}>
            <input
              type="text"
              name="place"
              size={12}
              aria-label="Memory address or symbol"
              placeholder="address, name"
              autocomplete="off"
              onChange={({ currentTarget }) => currentTarget.form?.requestSubmit()}
            />
            <div class="segments">
              <button type="button" aria-label="Lower addresses" onClick={() => move(-rows)}>
                ▲
              </button>
              <button type="button" aria-label="Higher addresses" onClick={() => move(rows)}>
                ▼
              </button>
            </div>
          </form>
        )}
      </div>
      {isOpen && memory && (
        <ol class="dump" onKeyDown={roveAmong('button', BYTES_IN_ROW)} onWheel={onWheel}>
          {Array.from({ length: rows }, (_, n) => row(memory, n))}
        </ol>
      )}
    </section>
  );
}
