// The page's state.
import { InputError } from '../core/errors.js';
import { Emitter } from '../core/signal.js';
import { isProgramName, isTextName, kindByName } from '../formats/file-kind.js';
import type { SourcePlace } from '../trace/symbols.js';
import { newProject } from './projects/examples.js';
import { checkFiles, type Project } from './projects/project.js';
import { ProjectStore } from './projects/project-store.js';
import { LINK_MARK, projectIn } from './projects/share-link.js';
import { Transcript } from './views/console/transcript.js';
import {
  type Build,
  type Capture,
  type Edit,
  type Files,
  type Frame,
  type FromWorker,
  MACHINE_FILE,
  type Requests,
  type Speed,
} from './worker/protocol.js';
import { WorkerClient } from './worker/worker-client.js';

export const VIEWS = ['Board', 'Code', 'Debugger', 'Analyser', 'Projects'] as const;
export type View = (typeof VIEWS)[number];

export interface Notice {
  text: string;
  isError: boolean;
}

const NO_BUILD: Build = { cards: [], console: 'teletype', problems: [], used: [], hasMonitor: false };

/** The state of the page, and all that can be done to it. The views only show this and call it. */
export class Workbench {
  readonly changed: Emitter<void> = new Emitter();
  readonly store: ProjectStore = new ProjectStore();
  project: Project = newProject();
  build: Build = NO_BUILD;
  frame: Frame | undefined;
  transcript: Transcript = new Transcript('teletype');
  capture: Capture | undefined;
  speed: Speed = 1;
  view: View = 'Board';
  /** The file in the editor, and a line to bring into sight. */
  editing: { file: string; line?: number } = { file: 'hello.asm' };
  notice: Notice | undefined;
  /** A file of the machine has been edited since it was built. */
  stale = false;

  private readonly worker = new WorkerClient(
    (message) => this.hear(message),
    (fault) => this.tell(`Internal error: ${fault}`, true),
  );
  /** Changes to the machine take turns, so that two quick clicks both count. */
  private turn: Promise<unknown> = Promise.resolve();

  async start(): Promise<void> {
    await this.attempt(async () => this.adopt(await this.store.resume()));
    addEventListener('hashchange', () => this.followLink());
    if (!(await this.followLink())) await this.rebuild();
  }

  update(change: Partial<Pick<Workbench, 'view' | 'editing' | 'notice'>> = {}): void {
    Object.assign(this, change);
    this.changed.emit();
  }

  tell(text: string, isError = false): void {
    this.update({ notice: { text, isError } });
  }

  /** Runs `action`, and shows a refusal as a notice. */
  async attempt<T>(action: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await action();
    } catch (error) {
      const text = error instanceof InputError ? error.message : `internal error: ${error}`;
      this.tell(`${/^\S*[.]/.test(text) ? text : text.replace(/^./, (first) => first.toUpperCase())}.`, true);
      return undefined;
    }
  }

  ask<Name extends keyof Requests>(
    name: Name,
    ...args: Parameters<Requests[Name]>
  ): Promise<Awaited<ReturnType<Requests[Name]>> | undefined> {
    return this.attempt(async () => {
      await this.turn;
      return this.worker.ask(name, ...args);
    }) as Promise<never>;
  }

  setSpeed(speed: Speed): void {
    this.speed = speed;
    this.ask('setSpeed', speed);
  }

  type(text: string, live: boolean): void {
    const keys = this.transcript.keyboard.translate(new TextEncoder().encode(text));
    if (keys.length > 0) this.ask('keys', keys, live);
  }

  showLine({ file = MACHINE_FILE, line }: Partial<SourcePlace>): void {
    if (this.project.files.has(file) && isTextName(file)) this.update({ view: 'Code', editing: { file, line } });
  }

  /** Opens a project that is not yet on the database. */
  open(project: Project): Promise<unknown> {
    return this.inTurn(async () => {
      checkFiles(project.files);
      this.store.begin();
      this.adopt(project);
      this.save();
      await this.construct();
    });
  }

  openStored(id: string): Promise<unknown> {
    return this.inTurn(async () => {
      this.adopt(await this.store.take(id));
      await this.construct();
    });
  }

  change(change: Partial<Project>): void {
    if (change.files) checkFiles(change.files);
    this.project = { ...this.project, ...change };
    if (change.breakpoints && !this.stale) this.ask('setBreakpoints', change.breakpoints);
    this.save();
  }

  writeFiles(files: Files): void {
    this.change({ files: new Map([...this.project.files, ...files]) });
  }

  /** Adds files, changes the machine file, and unless told not to, powers the machine up anew. */
  edit(edit: Edit, files: Files = new Map(), rebuild = true): Promise<unknown> {
    return this.inTurn(async () => {
      const edited = await this.worker.ask('edit', new Map([...this.project.files, ...files]), edit);
      this.writeFiles(new Map([...files, ...edited]));
      if (rebuild) await this.construct();
    });
  }

  rebuild(snapshot?: Uint8Array): Promise<unknown> {
    return this.inTurn(() => this.construct(snapshot));
  }

  /** A source that the machine does not use yet becomes its program. */
  assembleAndRun(): Promise<unknown> {
    const { file } = this.editing;
    const isNamed = new TextDecoder().decode(this.project.files.get(MACHINE_FILE)).replace(/#.*/g, '').includes(file);
    const isNew = isProgramName(file) && !this.build.used.includes(file) && !isNamed;
    return isNew ? this.edit({ kind: 'set', changes: [[['program'], file]] }) : this.rebuild();
  }

  private inTurn(action: () => Promise<void>): Promise<unknown> {
    this.turn = this.turn.then(() => this.attempt(action)).then(() => this.update());
    return this.turn;
  }

  private adopt(project: Project): void {
    const names = [...project.files.keys()];
    this.project = project;
    this.editing = { file: names.find((name) => kindByName(name) === 'source') ?? MACHINE_FILE };
    this.capture = undefined;
  }

  private save(): void {
    if (this.store.forked) {
      this.store.forked = false;
      this.project = { ...this.project, name: `${this.project.name.slice(0, 70)} (copy)` };
      this.tell('Another tab has changed this project, so this tab goes on with a copy.');
    }
    this.attempt(() => this.store.save(this.project));
    this.update();
  }

  private async construct(snapshot?: Uint8Array): Promise<void> {
    this.worker.ask('setBreakpoints', this.project.breakpoints);
    this.build = await this.worker.ask('build', this.project.files, snapshot);
    if (this.build.problems.length === 0)
      this.transcript = new Transcript(this.build.console === 'crt' ? 'crt' : 'teletype');
    // The editor shows the assembler's own warnings.
    const notes = this.build.notes?.filter((note) => note.startsWith('warning: ')) ?? [];
    if (notes.length > 0) this.tell(notes.join(' '));
    this.frame = undefined;
    this.stale = false;
  }

  /** The link is taken out of the address at once, so that a reload does not open it again. */
  private async followLink(): Promise<boolean> {
    const { hash, href } = location;
    if (!hash.startsWith(LINK_MARK)) return false;
    history.replaceState(null, '', href.slice(0, -hash.length));
    const project = await this.attempt(() => projectIn(hash));
    if (project) await this.open(project);
    return project !== undefined;
  }

  private hear(message: Exclude<FromWorker, { kind: 'reply' }>): void {
    if (message.kind === 'capture') this.capture = message.capture;
    else if (message.kind === 'written') this.attempt(() => this.writeFiles(new Map([[message.file, message.image]])));
    else {
      const { place, activity, states } = message.frame;
      const hasMoved = activity === 'paused' && (this.frame?.activity !== 'paused' || this.frame.states !== states);
      if (hasMoved && place?.file !== undefined && !this.stale) this.editing = { file: place.file, line: place.line };
      this.frame = message.frame;
      this.transcript.add(message.frame);
      setTimeout(() => this.worker.ask('drawn'), 30);
    }
    this.update();
  }
}
