// The tape reader and the punch.
import type { JSX } from 'preact';
import { count } from '../../../core/text-format.js';
import { download } from '../../projects/download.js';
import { dropOn, FileButton, type ViewProps } from '../widgets.js';

const FRAMES = 56;
const PITCH = 5;

/** One-inch tape: three channels, the sprocket holes, then five more. A hole is a dot of a round-ended stroke. */
function Tape({ frames, label }: { frames: Uint8Array; label: string }): JSX.Element {
  const shown = [...frames.subarray(0, FRAMES)];
  const dot = (frame: number, row: number): string => `M${(frame + 1) * PITCH} ${(row + 1) * PITCH}h0`;
  const holes = shown.flatMap((byte, frame) =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => ((byte >> bit) & 1 ? dot(frame, bit < 3 ? bit : bit + 1) : '')),
  );
  return (
    <svg class="tape" viewBox={`0 0 ${(FRAMES + 1) * PITCH} ${10 * PITCH}`} role="img" aria-label={label}>
      {shown.length > 0 && <rect width={(shown.length + 1) * PITCH} height={10 * PITCH} />}
      <path class="holes" d={holes.join('')} />
      <path class="sprockets" d={shown.map((_, frame) => dot(frame, 3)).join('')} />
      {shown.length === 0 && (
        <text x="50%" y="56%">
          {label}
        </text>
      )}
    </svg>
  );
}

export function Tapes({ bench }: ViewProps): JSX.Element {
  const { transcript } = bench;
  const { punched, punching } = transcript;
  const { position = 0, length = 0, ahead = new Uint8Array() } = bench.frame?.tape ?? {};
  const setPunch = (change: Partial<typeof transcript>): void => {
    Object.assign(transcript, change);
    bench.update();
  };
  return (
    <div class="tapes">
      <div {...dropOn(bench, 'tape')}>
        <div class="row">
          <h3>Reader</h3>
          {length > 0 && (
            <span class="quiet">
              {position} of {length}
            </span>
          )}
          <FileButton bench={bench} target="tape" label="Load a tape">
            Load
          </FileButton>
        </div>
        <Tape frames={ahead} label={readerLabel(length, ahead.length)} />
      </div>
      <div>
        <div class="row">
          <h3>Punch</h3>
          <button
            type="button"
            aria-label="Punch on"
            aria-pressed={punching}
            onClick={() => setPunch({ punching: !punching })}
          >
            On
          </button>
          <button
            type="button"
            disabled={punched.length === 0}
            onClick={() => {
              bench.ask('loadTape', punched);
              setPunch({ punching: false });
            }}
          >
            To reader
          </button>
          <button
            type="button"
            disabled={punched.length === 0}
            aria-label="Save the punched tape"
            onClick={() => download('punched.tape', punched)}
          >
            Save
          </button>
          <button
            type="button"
            disabled={punched.length === 0}
            aria-label="Tear off the punched tape"
            onClick={() => setPunch({ punched: new Uint8Array() })}
          >
            Tear
          </button>
        </div>
        <Tape frames={punched.subarray(-FRAMES)} label={punchLabel(punched.length, punching)} />
      </div>
    </div>
  );
}

function readerLabel(length: number, ahead: number): string {
  if (length === 0) return 'Drop a tape here, then type R';
  return ahead > 0 ? 'The tape in the reader' : 'The tape has run out';
}

function punchLabel(frames: number, punching: boolean): string {
  if (frames > 0) return `${count(frames, 'frame')} punched`;
  return punching ? 'It punches all that is printed' : 'The punch is off';
}
