// What the page says when the browser cannot keep the user's edits.

import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { saveAsFiles } from '../projects/file-actions.js';
import type { ViewProps } from './widgets.js';
import { Dialog } from './widgets.js';

export function UnsavedView({ bench }: ViewProps): JSX.Element {
  const { store, answerLeaving } = bench;
  const cause = store.isAvailable ? "This browser's storage is full" : 'This browser lets the page store nothing';
  const isAtRisk = store.atRisk.length > 0;
  // The code that makes a ZIP is fetched at the first sign of trouble, while the server is still there.
  useEffect(() => {
    if (isAtRisk) import('../projects/zip.js').catch(() => {});
  }, [isAtRisk]);
  return (
    <>
      {isAtRisk && (
        <div class="unsaved row" role="status">
          <p class="grow">{cause}. Your changes will be lost when this page closes.</p>
          {store.atRisk.map((project, n) => (
            <button key={n} type="button" onClick={() => saveAsFiles(bench, project)}>
              Download {project.name}
            </button>
          ))}
        </div>
      )}
      {answerLeaving && (
        <Dialog title="Your changes are not saved" closeLabel="Stay here" onClose={() => answerLeaving(false)}>
          <p>
            {cause}, so your changes to {bench.project.name} last only until this page closes. Download the files to
            keep them.
          </p>
          <div class="row">
            <button
              type="button"
              class="primary"
              onClick={async () => answerLeaving(await saveAsFiles(bench, bench.project))}
            >
              Download and go on
            </button>
            <button type="button" onClick={() => answerLeaving(true)}>
              Go on without
            </button>
          </div>
        </Dialog>
      )}
    </>
  );
}
