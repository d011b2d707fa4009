// The list of errors and warnings.
import type { JSX } from 'preact';
import type { Place } from '../../core/errors.js';
import { addressH } from '../../core/text-format.js';
import { Block, Scroller, type ViewProps } from './widgets.js';

function PlaceLink({ bench, place: { file, line } }: ViewProps & { place: Place }): JSX.Element {
  return (
    <button type="button" class="link" onClick={() => bench.showLine({ file, line })}>
      {line === undefined ? file : `${file}:${line}`}
    </button>
  );
}

/** Why the machine could not be built, or what it has suffered since. */
export function WarningsPanel({ bench }: ViewProps): JSX.Element | null {
  const { problems } = bench.build;
  const warnings = problems.length > 0 ? [] : bench.transcript.warnings.filter(({ kind }) => kind !== 'conflict');
  if (problems.length + warnings.length === 0) return null;
  const title = problems.length > 0 ? 'Errors' : 'Warnings';
  return (
    <Block title={title}>
      <Scroller label={`List of ${title.toLowerCase()}`} class="warnings-panel">
        <ul>
          {problems.map((problem) => (
            <li key={JSON.stringify(problem)} class="error">
              {problem.file !== undefined && <PlaceLink bench={bench} place={problem} />} {problem.message}
            </li>
          ))}
          {warnings.map(({ pc, cause, mend, place }) => (
            <li key={pc + cause}>
              {place ? <PlaceLink bench={bench} place={place} /> : <code>PC {addressH(pc)}</code>} {cause}.{' '}
              <span class="quiet">{mend}.</span>
            </li>
          ))}
        </ul>
      </Scroller>
    </Block>
  );
}
