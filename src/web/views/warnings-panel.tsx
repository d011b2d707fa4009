// The list of errors and warnings.
import type { JSX } from 'preact';
import type { Place } from '../../core/errors.js';
import { addressH } from '../../core/text-format.js';
import { Scroller, type ViewProps } from './widgets.js';

export function PlaceLink({ bench, place: { file, line } }: ViewProps & { place: Place }): JSX.Element {
  return (
    <button type="button" class="link" onClick={() => bench.showLine({ file, line })}>
      {line === undefined ? file : `${file}:${line}`}
    </button>
  );
}

/** Why the machine could not be built, or what it has suffered since. */
export function WarningsPanel({ bench }: ViewProps): JSX.Element | null {
  const { problems } = bench.build;
  const warnings = problems.length > 0 ? [] : bench.transcript.warnings;
  const doubts = (problems.length > 0 || bench.stale ? undefined : bench.build.doubts) ?? [];
  if (problems.length + doubts.length + warnings.length === 0) return null;
  const title = problems.length > 0 ? 'Errors' : 'Warnings';
  return (
    <Scroller label={title} class="warnings-panel">
      <ul>
        {problems.map((problem) => (
          <li key={JSON.stringify(problem)} class="error">
            <b>Error</b> {problem.file !== undefined && <PlaceLink bench={bench} place={problem} />} {problem.message}
          </li>
        ))}
        {doubts.map((doubt) => (
          <li key={JSON.stringify(doubt)}>
            <b>Warning</b> {doubt.file !== undefined && <PlaceLink bench={bench} place={doubt} />} {doubt.message}.
          </li>
        ))}
        {warnings.map(({ pc, cause, mend, place }) => (
          <li key={pc + cause}>
            <b>Warning</b> {place ? <PlaceLink bench={bench} place={place} /> : <code>PC {addressH(pc)}</code>} {cause}.{' '}
            <span class="quiet">{mend}.</span>
          </li>
        ))}
      </ul>
    </Scroller>
  );
}
