// The Projects tab: examples, stored projects, files and links.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatSize } from '../../../core/limits.js';
import { download } from '../../projects/download.js';
import { EXAMPLES, newProject } from '../../projects/examples.js';
import { zipFiles } from '../../projects/zip.js';
import { MACHINE_FILE } from '../../worker/protocol.js';
import { Block, Dialog, type ViewProps } from '../widgets.js';

interface Deletion {
  name: string;
  act(): unknown;
}

type ListProps = ViewProps & { confirm(deletion: Deletion): void };

function Gallery({ bench }: ViewProps): JSX.Element {
  return (
    <Block title="Examples" wide>
      <ol class="gallery">
        {EXAMPLES.map(({ id, summary, project }) => (
          <li key={id}>
            <button type="button" onClick={() => bench.open(project).then(() => bench.update({ view: 'Code' }))}>
              <b>{project.name}</b>
              <span>{summary}</span>
            </button>
          </li>
        ))}
      </ol>
    </Block>
  );
}

function ThisProject({ bench, confirm }: ListProps): JSX.Element {
  const { project, build, frame } = bench;
  const stem =
    project.name
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .replace(/^-|-$/g, '')
      .toLowerCase() || 'project';
  const save = (name: string, contents: string | undefined): unknown =>
    contents !== undefined && download(name, contents);
  const images = Object.entries(build.board?.rom ?? {}).map(([socket, bytes]): [string, Uint8Array] => [
    `${stem}.${socket}.bin`,
    bytes,
  ]);
  const remove = (file: string): void => {
    if (bench.editing.file === file) bench.editing = { file: MACHINE_FILE };
    bench.change({ files: new Map([...project.files].filter(([name]) => name !== file)) });
  };
  return (
    <Block title="This project">
      <label class="row">
        Name{' '}
        <input
          type="text"
          class="grow"
          maxLength={80}
          value={project.name}
          onInput={({ currentTarget }) => bench.change({ name: currentTarget.value })}
        />
      </label>
      <ul class="plain ruled">
        {[...project.files].map(([name, bytes]) => (
          <li key={name} class="row">
            <button
              type="button"
              class="link grow"
              aria-label={`Download ${name}`}
              onClick={() => download(name, bytes)}
            >
              {name}
            </button>
            <span class="quiet">{formatSize(bytes.length)}</span>
            <button
              type="button"
              class="link"
              disabled={name === MACHINE_FILE}
              aria-label={`Delete ${name}`}
              onClick={() => confirm({ name, act: () => remove(name) })}
            >
              Delete
            </button>
          </li>
        ))}
      </ul>
      <div class="row">
        <button type="button" class="primary" onClick={() => download(`${stem}.zip`, zipFiles(project.files))}>
          Save as files
        </button>
        <button type="button" disabled={!frame} onClick={async () => save(`${stem}.hex`, await bench.ask('hex'))}>
          HEX
        </button>
        <button
          type="button"
          disabled={images.length === 0}
          onClick={() => download(`${stem}-roms.zip`, zipFiles(new Map(images)))}
        >
          Socket images
        </button>
        <button type="button" disabled={!frame} onClick={async () => save(`${stem}.json`, await bench.ask('snapshot'))}>
          Snapshot
        </button>
      </div>
      <p class="caption">
        Unzipped, the files run with <code>sbc80 run machine.yaml</code>. Drop the ZIP or a snapshot on this page to
        open it again.
      </p>
    </Block>
  );
}

function Kept({ bench, confirm }: ListProps): JSX.Element {
  const { store } = bench;
  const when = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  return (
    <Block
      title="Kept in this browser"
      extra={
        <button type="button" onClick={() => bench.open(newProject())}>
          New project
        </button>
      }
    >
      {store.entries.length === 0 && <p class="quiet">Whatever you change is kept here by itself.</p>}
      <ul class="plain ruled">
        {store.entries.map(({ id, name, saved }) => (
          <li key={id} class="row">
            <button type="button" class="link grow" aria-current={id === store.id} onClick={() => bench.openStored(id)}>
              {name || 'Untitled'}
            </button>
            <span class="quiet">{when.format(saved)}</span>
            <button
              type="button"
              class="link"
              disabled={id === store.id}
              aria-label={`Delete the project ${name}`}
              onClick={() => confirm({ name, act: () => store.remove(id) })}
            >
              Delete
            </button>
          </li>
        ))}
      </ul>
    </Block>
  );
}

export function Projects({ bench }: ViewProps): JSX.Element {
  const [deletion, setDeletion] = useState<Deletion>();
  const carryOut = async ({ act }: Deletion): Promise<void> => {
    setDeletion(undefined);
    await bench.attempt(act);
    bench.update();
  };
  return (
    <div class="columns">
      <Gallery bench={bench} />
      <ThisProject bench={bench} confirm={setDeletion} />
      <Kept bench={bench} confirm={setDeletion} />
      {deletion && (
        <Dialog title={`Delete ${deletion.name}?`} onClose={() => setDeletion(undefined)}>
          <p>This cannot be undone.</p>
          <button type="button" onClick={() => carryOut(deletion)}>
            Delete it
          </button>
        </Dialog>
      )}
    </div>
  );
}
