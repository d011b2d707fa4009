// The code: the files, the editor with its errors, and under it the registers and memory.

import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { isSourceName } from '../../../formats/file-kind.js';
import { isEditable } from '../../projects/editable-text.js';
import { taskFileOf } from '../../projects/lab.js';
import { MACHINE_FILE } from '../../worker/protocol.js';
import { MemoryView } from '../debugger/memory-view.js';
import { RegisterStrip } from '../debugger/register-strip.js';
import { StepButtons } from '../debugger/step-buttons.js';
import { CheckButton, CheckResults } from '../task/check-view.js';
import { WarningsPanel } from '../warnings-panel.js';
import type { ViewProps } from '../widgets.js';
import { Dialog, Pairs } from '../widgets.js';
import { WIDE } from '../window-size.js';
import type { EditorControls } from './editor.js';
import { Editor } from './editor.js';
import { NameDialog } from './name-dialog.js';

export function CodeView({ bench }: ViewProps): JSX.Element {
  const [dialog, setDialog] = useState<'new' | 'rename' | 'keys'>();
  const editor = useRef<EditorControls>(null);
  const { project, editing, preferences } = bench;
  const { listing = WIDE.matches } = preferences;
  const hasTask = taskFileOf(project.files) !== undefined;
  if (bench.isOpeningLink) return <p class="quiet">Opening…</p>;
  const close = (): void => setDialog(undefined);
  // Sources come first, as they are what is worked on.
  const files = [...project.files]
    .flatMap(([name, bytes]) => (isEditable(name, bytes) ? [name] : []))
    .sort((a, b) => Number(isSourceName(b)) - Number(isSourceName(a)));
  return (
    <>
      <div class="files">
        {files.map((file) => (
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
        <button type="button" class="file" aria-label="New file" title="New file" onClick={() => setDialog('new')}>
          +
        </button>
      </div>
      <div class="row code-actions">
        <button
          type="button"
          class={bench.stale || !hasTask ? 'primary' : ''}
          title="Ctrl+Enter"
          onClick={() => bench.assembleAndRun()}
        >
          Assemble and run
        </button>
        {!(hasTask && WIDE.matches) && <CheckButton bench={bench} />}
        <span class="grow quiet">{bench.stale && 'Changed'}</span>
        <button type="button" class="link" onClick={() => editor.current?.find()}>
          Find
        </button>
        {editing.file !== MACHINE_FILE && (
          <button type="button" class="link" onClick={() => setDialog('rename')}>
            Rename
          </button>
        )}
        <button type="button" class="link" onClick={() => setDialog('keys')}>
          Keys
        </button>
        <label title="Address, bytes and states beside the source">
          <input type="checkbox" checked={listing} onChange={() => bench.prefer({ listing: !listing })} /> Listing
        </label>
      </div>
      {!(hasTask && WIDE.matches) && <CheckResults bench={bench} />}
      <Editor bench={bench} controls={editor} hasListing={listing && isSourceName(editing.file)} />
      <WarningsPanel bench={bench} />
      <StepButtons bench={bench} />
      <RegisterStrip bench={bench} />
      <MemoryView bench={bench} />
      {dialog === 'new' && <NameDialog bench={bench} onClose={close} />}
      {dialog === 'rename' && <NameDialog bench={bench} file={editing.file} onClose={close} />}
      {dialog === 'keys' && (
        <Dialog title="The editor's keys" onClose={close}>
          <Pairs rows={EDITOR_KEYS} />
        </Dialog>
      )}
    </>
  );
}

const EDITOR_KEYS = [
  ['Ctrl+Enter', 'Assemble and run'],
  ['Ctrl+Shift+Enter', 'Check'],
  ['F9', 'A breakpoint, as does a click on a line number'],
  ['F1', 'Explain the word at the cursor, as does pointing at it'],
  ['F12', "Go to a name's definition, as does Ctrl and a click"],
  ['Ctrl+Space', 'Complete a word. The arrows and Enter choose'],
  ['Ctrl+F', 'Find and replace'],
  ['Esc, then Tab', 'Leave the editor'],
];
