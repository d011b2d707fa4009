// Run, reset, speed and status.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { count } from '../../core/text-format.js';
import { CRYSTAL_HZ } from '../../core/time.js';
import { linkFor } from '../projects/share-link.js';
import type { Workbench } from '../workbench.js';
import type { Frame, Speed } from '../worker/protocol.js';
import { Dialog, FileButton, type ViewProps } from './widgets.js';

const SPEEDS: readonly [Speed, string][] = [
  ['cycle', 'A cycle at a time'],
  ['instruction', 'An instruction at a time'],
  [0.001, '1/1000 speed'],
  [0.01, '1/100 speed'],
  [0.1, '1/10 speed'],
  [1, 'Real speed'],
  [10, '10 times'],
  [Number.POSITIVE_INFINITY, 'Maximum'],
];

const ACTIVITIES: Record<Frame['activity'], string> = {
  running: 'Running',
  waiting: 'Waiting for input',
  halted: 'Halted',
  paused: 'Paused',
};

function Share({ bench }: ViewProps): JSX.Element {
  const [link, setLink] = useState<{ address: string; copied: boolean }>();
  const share = async (): Promise<void> => {
    const address = location.href.replace(/#.*/, '') + (await linkFor(bench.project));
    setLink({ address, copied: false });
    navigator.clipboard?.writeText(address).then(
      () => setLink((shown) => shown && { address, copied: true }),
      () => {},
    );
  };
  const isLocal = location.protocol === 'file:' || /^(127\.|localhost$)/.test(location.hostname);
  return (
    <>
      <button type="button" onClick={() => bench.attempt(share)}>
        Share
      </button>
      {link && (
        <Dialog title="Share this project" onClose={() => setLink(undefined)}>
          <p>
            The whole project is inside the link, and nothing is uploaded.{' '}
            {link.copied && <strong>It has been copied.</strong>}
          </p>
          <input
            class="link"
            type="text"
            aria-label="Link"
            readOnly
            value={link.address}
            onFocus={(event) => event.currentTarget.select()}
          />
          {isLocal && (
            <p class="quiet">
              This address works only on this computer. For a class, publish the folder that{' '}
              <code>sbc80 web --export</code> writes, and share from there.
            </p>
          )}
        </Dialog>
      )}
    </>
  );
}

export function Toolbar({ bench }: ViewProps): JSX.Element {
  const { frame, speed, project } = bench;
  const paused = frame?.activity === 'paused';
  const warnings = frame ? bench.transcript.warnings.length : 0;
  const pace =
    frame?.activity === 'running' && speed === Number.POSITIVE_INFINITY && frame.pace > 1
      ? `, ${Math.round(frame.pace).toLocaleString('en-US')} times real`
      : '';
  return (
    <header class="toolbar">
      <h1>
        sbc<b>80</b> <span>{project.name}</span>
      </h1>
      <div class="row controls">
        <button
          type="button"
          class="primary run"
          onClick={() => (paused ? bench.ask('go', 'continue') : bench.ask('pause'))}
        >
          {paused ? 'Run' : 'Pause'}
        </button>
        <button type="button" onClick={() => bench.ask('reset')}>
          Reset
        </button>
        <select
          aria-label="Speed"
          value={SPEEDS.findIndex(([value]) => value === speed)}
          onChange={({ currentTarget }) => bench.setSpeed(SPEEDS[Number(currentTarget.value)][0])}
        >
          {SPEEDS.map(([, name], n) => (
            <option key={name} value={n}>
              {name}
            </option>
          ))}
        </select>
      </div>
      <p class="status" data-activity={frame?.activity}>
        <span class="activity">
          {describeActivity(bench)}
          {pace}
        </span>
        {warnings > 0 && <span class="note">{count(warnings, 'warning')}</span>}
        {frame && <span class="clock">{(frame.time / CRYSTAL_HZ).toFixed(paused ? 6 : 1)} s</span>}
      </p>
      <div class="row">
        <button
          type="button"
          onClick={() => {
            bench.update({ view: 'Projects' });
            document.getElementById('tab-Projects')?.focus();
          }}
        >
          Examples
        </button>
        <FileButton bench={bench} target="anywhere">
          Open a file
        </FileButton>
        <Share bench={bench} />
      </div>
    </header>
  );
}

function describeActivity({ frame, build }: Workbench): string {
  if (frame) return ACTIVITIES[frame.activity];
  return build.problems.length > 0 ? 'Not built' : 'Starting';
}
