// What the page says when the browser cannot keep the user's edits.

import type { JSX } from 'preact';
import { download, fileStemOf } from '../projects/download.js';
import type { Project } from '../projects/project.js';
import { zipFiles } from '../projects/zip.js';
import type { ViewProps } from './widgets.js';
import { Dialog } from './widgets.js';

export function UnsavedView({ bench }: ViewProps): JSX.Element {
  const { store, answerLeaving } = bench;
  const cause = store.isAvailable ? "This browser's storage is full" : 'This browser lets the page store nothing';
  const save = (project: Project): void => {
    download(`${fileStemOf(project)}.zip`, zipFiles(project.files));
    store.noteDownloaded(project);
    bench.update();
  };
  return (
    <>
      {store.atRisk.length > 0 && (
        <div class="unsaved row" role="status">
          <p class="grow">{cause}. Your changes will be lost when this page closes.</p>
          {store.atRisk.map((project, n) => (
            <button key={n} type="button" onClick={() => save(project)}>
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
              onClick={() => {
                save(bench.project);
                answerLeaving(true);
              }}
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
