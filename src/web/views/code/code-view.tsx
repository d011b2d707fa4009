// The Code tab.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { InputError } from '../../../core/errors.js';
import { isTextName, kindByName } from '../../../formats/file-kind.js';
import { textBytes } from '../../projects/project.js';
import { RegisterStrip, StepButtons } from '../debugger/step-buttons.js';
import { Dialog, type ViewProps } from '../widgets.js';
import { Editor } from './editor.js';

const NEW_SOURCE = '\tORG\t3D00H\nSTART:\tLXI\tSP,4000H\n\n\tRST\t1\n\tEND\tSTART\n';

export function CodeView({ bench }: ViewProps): JSX.Element {
  const [naming, setNaming] = useState(false);
  const { project, editing } = bench;
  const create = (event: SubmitEvent): void => {
    event.preventDefault();
    const given = String(new FormData(event.currentTarget as HTMLFormElement).get('name')).trim();
    const file = isTextName(given) ? given : `${given}.asm`;
    setNaming(false);
    bench.attempt(() => {
      if (project.files.has(file)) throw new InputError('the project has such a file already', { file });
      bench.writeFiles(new Map([[file, textBytes(kindByName(file) === 'source' ? NEW_SOURCE : '')]]));
      bench.update({ editing: { file } });
    });
  };
  return (
    <>
      <div class="row files">
        {[...project.files.keys()].filter(isTextName).map((file) => (
          <button
            key={file}
            type="button"
            class="file"
            aria-pressed={file === editing.file}
            onClick={() => bench.update({ editing: { file } })}
          >
            {file}
          </button>
        ))}
        <button type="button" class="link" onClick={() => setNaming(true)}>
          New file
        </button>
        <button type="button" class="primary" onClick={() => bench.assembleAndRun()}>
          Assemble and run
        </button>
      </div>
      <Editor bench={bench} />
      <p class="caption">
        {bench.stale && <b>Changed since it was last run. </b>}
        <kbd>Ctrl</kbd>+<kbd>Enter</kbd> assembles and runs. <kbd>F9</kbd>, or a click in the margin, sets a breakpoint.{' '}
        <kbd>Esc</kbd> then <kbd>Tab</kbd> leaves the editor.
      </p>
      <StepButtons bench={bench} byLine />
      <RegisterStrip bench={bench} />
      {naming && (
        <Dialog title="New file" onClose={() => setNaming(false)}>
          <form class="row" onSubmit={create}>
            <input type="text" name="name" aria-label="Its name" placeholder="name.asm" required />
            <button type="submit" class="primary">
              Create
            </button>
          </form>
        </Dialog>
      )}
    </>
  );
}
