// The list of errors and warnings.
import type { JSX } from 'preact';
import type { Place } from '../../core/errors.js';
import { addressH } from '../../core/text-format.js';
import { Scroller } from './scroller.js';
import type { ViewProps } from './widgets.js';

export function PlaceLink({ bench, place: { file, line } }: ViewProps & { place: Place }): JSX.Element {
  return (
    <button type="button" class="link" onClick={() => bench.showLine({ file, line })}>
      {line === undefined ? file : `${file}:${line}`}
    </button>
  );
}

/** The errors that stopped the build, or else the warnings from the build and the run. */
export function WarningsPanel({ bench }: ViewProps): JSX.Element | null {
  const { problems } = bench.build;
  const warnings = problems.length > 0 ? [] : bench.transcript.warnings;
  const fileWarnings = (problems.length > 0 || bench.stale ? undefined : bench.build.fileWarnings) ?? [];
  if (problems.length + fileWarnings.length + warnings.length === 0) return null;
  const title = problems.length > 0 ? 'Errors' : 'Warnings';
  return (
    <Scroller label={title} class="warnings-panel">
      <ul>
        {problems.map((problem) => (
          <li key={JSON.stringify(problem)} class="error">
            <b>Error</b> {problem.file !== undefined && <PlaceLink bench={bench} place={problem} />} {problem.message}
          </li>
        ))}
        {fileWarnings.map((warning) => (
          <li key={JSON.stringify(warning)}>
            <b>Warning</b> {warning.file !== undefined && <PlaceLink bench={bench} place={warning} />} {warning.message}
            .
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
