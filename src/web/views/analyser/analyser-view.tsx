// The logic analyser.
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { formatTime, microseconds, milliseconds } from '../../../core/time.js';
import { SIGNAL_GROUPS, type SignalGroup } from '../../../trace/signal-probe.js';
import { download } from '../../projects/download.js';
import type { Capture } from '../../worker/protocol.js';
import type { ViewProps } from '../widgets.js';
import { drawCapture, labelsOf, NAME_WIDTH, ROW_HEIGHT, RULER_HEIGHT, type Span, valueAt, vcdOf } from './waveforms.js';

const LENGTHS = [
  microseconds(100),
  milliseconds(1),
  milliseconds(10),
  milliseconds(100),
  milliseconds(1000),
  milliseconds(10_000),
];
const TRIGGERS: Record<SignalGroup, string[]> = {
  bus: ['A', 'STATUS', 'WAIT', 'INT'],
  serial: ['txd', 'rxd', 'rxrdy', 'dtr'],
  ports: ['port1', 'port2', 'port3', 'port4', 'port5', 'port6', 'J1_49'],
};
/** Eight states across the screen. */
const SHORTEST_SPAN = 72;
/** A capture of the bus opens close enough to read its cycles. */
const BUS_SPAN = microseconds(31.25);

function Scope({ capture }: { capture: Capture }): JSX.Element {
  const { start, end, channels, changes } = capture;
  const canvas = useRef<HTMLCanvasElement>(null);
  const clamp = ({ from, length }: Span): Span => {
    const kept = Math.min(Math.max(length, SHORTEST_SPAN), end - start);
    return { from: Math.min(Math.max(from, start), end - kept), length: kept };
  };
  const close = channels[0].group === 'bus' && end - start <= milliseconds(1);
  const [span, setSpan] = useState(() =>
    clamp({ from: (capture.trigger ?? start) - BUS_SPAN / 10, length: close ? BUS_SPAN : end - start }),
  );
  const zoom = (factor: number, about = 0.5): void =>
    setSpan(clamp({ from: span.from + span.length * about * (1 - factor), length: span.length * factor }));

  useLayoutEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const watcher = new ResizeObserver(() => drawCapture(element, capture, span));
    watcher.observe(element);
    return (): void => watcher.disconnect();
  }, [capture, span]);

  const across = (): number => (canvas.current?.clientWidth ?? 0) - NAME_WIDTH;
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    zoom(event.deltaY > 0 ? 1.25 : 0.8, Math.max(0, event.offsetX - NAME_WIDTH) / across());
  };
  const onPointerMove = ({ buttons, movementX }: PointerEvent): unknown =>
    buttons === 1 && setSpan(clamp({ ...span, from: span.from - (movementX * span.length) / across() }));
  const levels = channels
    .map((channel, n) => `${channel.name} ${labelsOf(channel, valueAt(changes[n], span.from))[0]}`)
    .join(', ');
  return (
    <>
      <div class="row">
        <div class="segments">
          <button type="button" onClick={() => zoom(0.5)}>
            Zoom in
          </button>
          <button type="button" onClick={() => zoom(2)}>
            Zoom out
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
        style={{ height: `${RULER_HEIGHT + channels.length * ROW_HEIGHT + 4}px` }}
        role="img"
        aria-label={`Waveforms. At the left edge: ${levels}`}
        onWheel={onWheel}
        onPointerMove={onPointerMove}
      />
    </>
  );
}

export function Analyser({ bench }: ViewProps): JSX.Element {
  const [groups, setGroups] = useState<SignalGroup[]>([...SIGNAL_GROUPS]);
  const [length, setLength] = useState(LENGTHS[1]);
  const [wanted, setChannel] = useState('A');
  const [value, setValue] = useState('');
  const { capture, frame } = bench;
  const triggers = groups.flatMap((group) => TRIGGERS[group]);
  const channel = triggers.includes(wanted) ? wanted : '';
  const arm = (): unknown =>
    bench.ask('capture', { groups, length, trigger: channel ? { channel, value } : undefined });
  // The first look should not be at an empty screen.
  useEffect(() => {
    if (!bench.capture && bench.frame && !bench.frame.capturing) arm();
  }, []);
  const toggle = (group: SignalGroup): void =>
    setGroups(SIGNAL_GROUPS.filter((other) => groups.includes(other) !== (other === group)));
  let waiting = frame?.capturing === 'armed' ? 'Waiting for the trigger.' : 'Capturing.';
  if (frame?.activity === 'paused') waiting = 'The machine is paused; run it or step it, then stop the capture.';
  return (
    <>
      <div class="row settings">
        {SIGNAL_GROUPS.map((group) => (
          <label key={group}>
            <input type="checkbox" checked={groups.includes(group)} onChange={() => toggle(group)} /> {group}
          </label>
        ))}
        <select
          aria-label="Length of the capture"
          value={length}
          onChange={({ currentTarget }) => setLength(Number(currentTarget.value))}
        >
          {LENGTHS.map((ticks) => (
            <option key={ticks} value={ticks}>
              for {formatTime(ticks).replace(/99\.9\d+/, '100')}
            </option>
          ))}
        </select>
        <select aria-label="Trigger" value={channel} onChange={({ currentTarget }) => setChannel(currentTarget.value)}>
          <option value="">at once</option>
          {triggers.map((name) => (
            <option key={name} value={name}>
              when {name} changes
            </option>
          ))}
        </select>
        {channel && (
          <input
            type="text"
            size={12}
            aria-label="Trigger value, in hex or as a symbol"
            placeholder="to anything"
            value={value}
            onInput={({ currentTarget }) => setValue(currentTarget.value)}
          />
        )}
        <button
          type="button"
          class="primary"
          disabled={groups.length === 0}
          onClick={() => (frame?.capturing ? bench.ask('capture', undefined) : arm())}
        >
          {frame?.capturing ? 'Stop' : 'Capture'}
        </button>
        <span class="note" role="status">
          {frame?.capturing && waiting}
        </span>
      </div>
      {capture ? (
        <Scope key={`${capture.start} ${capture.end}`} capture={capture} />
      ) : (
        <div class="vacant">Nothing has been captured yet.</div>
      )}
      <p class="caption">
        Drag to move, and turn the wheel to zoom. To see a character, capture 100 ms of the serial lines when txd
        changes.
      </p>
    </>
  );
}
