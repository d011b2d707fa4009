// The analyser's screen, with its zoom.

import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { formatTime, microseconds, milliseconds } from '../../../core/time.js';
import { download } from '../../projects/download.js';
import type { Capture } from '../../worker/protocol.js';
import type { Span } from './waveforms.js';
import { drawCapture, labelsOf, NAME_WIDTH, ROW_HEIGHT, RULER_HEIGHT, valueAt, vcdOf } from './waveforms.js';

interface ScopeProps {
  capture: Capture;
  /** The channels to draw, by their places in the capture. */
  rows: readonly number[];
  /** Whether it starts zoomed out to the whole capture. */
  isWhole: boolean;
}

/** Eight states across the screen. */
const SHORTEST_SPAN = 72;
/** A capture of the bus opens close enough to read its cycles. */
const BUS_SPAN = microseconds(31.25);

export function Scope({ capture, rows, isWhole }: ScopeProps): JSX.Element {
  const { start, end, channels, changes, instructions } = capture;
  const canvas = useRef<HTMLCanvasElement>(null);
  const clamp = ({ from, length }: Span): Span => {
    const kept = Math.min(Math.max(length, SHORTEST_SPAN), end - start);
    return { from: Math.min(Math.max(from, start), end - kept), length: kept };
  };
  const close = !isWhole && channels[0].group === 'bus' && end - start <= milliseconds(1);
  const [span, setSpan] = useState(() =>
    clamp({ from: (capture.trigger ?? start) - BUS_SPAN / 10, length: close ? BUS_SPAN : end - start }),
  );
  const zoom = (factor: number, about = 0.5): void =>
    setSpan(clamp({ from: span.from + span.length * about * (1 - factor), length: span.length * factor }));

  useLayoutEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const watcher = new ResizeObserver(() => drawCapture(element, capture, rows, span));
    watcher.observe(element);
    return (): void => watcher.disconnect();
  }, [capture, String(rows), span]);

  const across = (): number => (canvas.current?.clientWidth ?? 0) - NAME_WIDTH;
  const onWheel = (event: WheelEvent): void => {
    // Over the names, the wheel scrolls as usual.
    if (event.offsetX < NAME_WIDTH) return;
    event.preventDefault();
    zoom(event.deltaY > 0 ? 1.25 : 0.8, Math.max(0, event.offsetX - NAME_WIDTH) / across());
  };
  const onPointerMove = ({ buttons, movementX }: PointerEvent): unknown =>
    buttons === 1 && setSpan(clamp({ ...span, from: span.from - (movementX * span.length) / across() }));
  const levels = channels
    .map((channel, n) => `${channel.name} ${labelsOf(channel, valueAt(changes[n], span.from))[0]}`)
    .join(', ');
  const ran = instructions
    .filter((one) => one.end > span.from && one.start < span.from + span.length)
    .slice(0, 20)
    .map(({ text }) => text);
  return (
    <>
      <div class="row">
        <div class="segments">
          <button type="button" aria-label="Zoom in" onClick={() => zoom(0.5)}>
            +
          </button>
          <button type="button" aria-label="Zoom out" onClick={() => zoom(2)}>
            −
          </button>
          <button type="button" onClick={() => setSpan({ from: start, length: end - start })}>
            All
          </button>
        </div>
        <input
          class="grow"
          type="range"
          aria-label="Position in the capture"
          min={start}
          max={end - span.length}
          step={span.length / 20}
          value={span.from}
          onInput={({ currentTarget }) => setSpan(clamp({ ...span, from: Number(currentTarget.value) }))}
        />
        <span class="quiet span">
          {formatTime(span.length)} of {formatTime(end - start)}
        </span>
        <button type="button" onClick={() => download('capture.vcd', vcdOf(capture))}>
          Export VCD
        </button>
      </div>
      <canvas
        ref={canvas}
        class="scope"
        style={{ height: `${RULER_HEIGHT + (rows.length + Number(instructions.length > 0)) * ROW_HEIGHT + 4}px` }}
        role="img"
        aria-label={`Waveforms. At the left edge: ${levels}${ran.length > 0 ? `. Instructions: ${ran.join('; ')}` : ''}`}
        onWheel={onWheel}
        onPointerMove={onPointerMove}
      />
    </>
  );
}
