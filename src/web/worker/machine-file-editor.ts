// Turns clicks on the board into changes to machine.yaml.
import { type Document, isCollection, isMap, isScalar, isSeq, parseDocument } from 'yaml';
import { planBoard } from '../../board/board-plan.js';
import { ROM_SOCKETS, type RomSocket } from '../../board/rom-sockets.js';
import { isFirmware, withFirmware } from '../../config/machine-config.js';
import type { MachineFile } from '../../config/machine-schema.js';
import { machineSchema } from '../../config/yaml-schema.js';
import { InputError } from '../../core/errors.js';
import { decodeText } from '../../formats/text-decoding.js';
import { canonicalWord } from '../../formats/yaml-fields.js';
import { YamlFile } from '../../formats/yaml-file.js';
import { driveCount } from '../../multibus/disk-controller.js';
import { ProjectFiles } from './project-files.js';
import { type Edit, type Files, MACHINE_FILE } from './protocol.js';

type Path = readonly (string | number)[];

/** Makes a change in the machine file, keeping its comments and its layout. Returns the files that have changed. */
export function editMachineFile(files: Files, edit: Edit): Files {
  const editor = new Editor(files);
  if (edit.kind === 'jumper') editor.setJumper(edit);
  else if (edit.kind === 'rom') editor.setRom(edit.socket, edit.file);
  else if (edit.kind === 'drive') editor.setDrive(edit.drive, edit.file);
  else for (const [path, value] of edit.changes ?? []) editor.set(path, value);
  if (edit.kind === 'append') editor.append(edit.list, edit.item);
  return editor.finish();
}

class Editor {
  private readonly document: Document;
  private readonly settings: MachineFile;
  private readonly changed = new Map<string, Uint8Array>();

  constructor(private readonly files: Files) {
    const source = files.get(MACHINE_FILE) ?? '';
    this.settings = new YamlFile(source, machineSchema, MACHINE_FILE).value;
    this.document = parseDocument(decodeText(source));
    if (!isMap(this.document.contents)) this.document.contents = this.document.createNode({});
    (this.document.contents as { flow?: boolean }).flow = false;
  }

  /** Undefined removes the key, and any that it leaves empty. */
  set(path: Path, value: unknown): void {
    const { document } = this;
    const spelled = this.spell(path);
    for (let depth = 1; depth < path.length && value !== undefined; depth++) {
      const parent = spelled.slice(0, depth);
      if (!isCollection(document.getIn(parent)))
        document.setIn(parent, document.createNode(this.valueAt(path.slice(0, depth)) ?? {}, { flow: true }));
    }
    if (value !== undefined) document.setIn(spelled, document.createNode(value, { flow: true }));
    else if (document.hasIn(spelled)) document.deleteIn(spelled);
    const parent = document.getIn(spelled.slice(0, -1));
    if (path.length > 1 && isCollection(parent) && parent.items.length === 0) this.set(path.slice(0, -1), undefined);
  }

  append(list: 'cards' | 'devices', item: object): void {
    const { document } = this;
    const path = this.spell([list]);
    const old = document.getIn(path);
    if (!isSeq(old)) document.setIn(path, document.createNode(isMap(old) ? [old] : []));
    document.addIn(path, document.createNode(item, { flow: true }));
  }

  /** A jumper is listed only where it differs from what the other settings give. */
  setJumper({ jumper, fitted }: Edit & { kind: 'jumper' }): void {
    const { board, rom, serial, port1, interrupts, jumpers = {}, boot } = this.settings;
    const shared = {
      rom: { part: rom?.part },
      serial: serial ?? (boot && new ProjectFiles(this.files).config().serial),
      port1,
      interrupts,
    };
    const model = planBoard({ ...shared, board, jumpers }).model;
    const otherwise = planBoard({ ...shared, board: model }).jumpers.has(jumper);
    for (const [key, wanted] of [
      ['add', fitted && !otherwise],
      ['remove', !fitted && otherwise],
    ] as const) {
      const list = [...(jumpers[key] ?? []).filter((other) => other !== jumper), ...(wanted ? [jumper] : [])];
      this.set(['jumpers', key], list.length > 0 ? list : undefined);
    }
  }

  /** What is in the other sockets stays, so a whole image or the monitor is first written out as one file for each. */
  setRom(socket: RomSocket, file: string | undefined): void {
    if (this.settings.boot) throw new InputError('the disk system has its own firmware');
    const config = new ProjectFiles(this.files).config();
    const names = { ...this.settings.rom?.sockets };
    if (!this.settings.rom?.sockets || isFirmware(config.program)) {
      const { rom } = planBoard(withFirmware(config));
      for (const other of ROM_SOCKETS) {
        const bytes = other === socket ? undefined : rom[other];
        names[other] = bytes && this.addFile(`rom.${other}`, bytes);
      }
    }
    if (isFirmware(config.program)) this.set(['program'], undefined);
    this.set(['rom', 'sockets'], { ...names, [socket]: file });
    this.set(['rom', 'image'], undefined);
  }

  setDrive(drive: number, file: string | undefined): void {
    const { boot, cards = [] } = this.settings;
    if (boot) {
      const list = Array.from({ length: Math.max(boot.length, drive + 1) }, (_, n) => (n === drive ? file : boot[n]));
      // The disk system's list has no gaps, and the first diskette picks its controller.
      if (list[0] !== undefined) this.set(['boot'], list.filter(Boolean));
      return;
    }
    const index = cards.findIndex(({ type }) => type === 'SBC-201' || type === 'SBC-202');
    const card = cards[index];
    if (card?.type !== 'SBC-201' && card?.type !== 'SBC-202')
      throw new InputError('this machine has no diskette controller');
    const drives = Array.from({ length: driveCount(card.type) }, (_, n) => ({
      ...card.drives?.[n],
      ...(n === drive && { file }),
    }));
    const written = drives.map(({ file: name = 'empty', faults, ...rest }) => {
      const settings = {
        ...rest,
        ...(faults && { faults: faults.map((fault) => ({ ...fault, result: `${fault.result.toString(16)}H` })) }),
      };
      return Object.keys(settings).length > 0 ? { file: name, ...settings } : name;
    });
    this.set(['cards', index, 'drives'], written.slice(0, written.findLastIndex((entry) => entry !== 'empty') + 1));
  }

  finish(): Files {
    const text = this.document.toString({ lineWidth: 0 }).replace(/^\{\}\n/m, '');
    return this.changed.set(MACHINE_FILE, new TextEncoder().encode(text));
  }

  private addFile(stem: string, bytes: Uint8Array): string {
    let name = `${stem}.bin`;
    for (let n = 2; this.files.has(name); n++) name = `${stem}-${n}.bin`;
    this.changed.set(name, bytes);
    return name;
  }

  /** What an alias stands for, so that the change can be made in a copy. */
  private valueAt(path: Path): unknown {
    return this.spell(path).reduce<Record<string, never> | undefined>(
      (value, step) => value?.[step],
      this.document.toJS(),
    );
  }

  /** The keys as the user has written them, in whatever case. */
  private spell(path: Path): Path {
    return path.reduce<Path>((found, step) => {
      const node = this.document.getIn(found);
      const keys = isMap(node) ? node.items.map(({ key }) => String(isScalar(key) ? key.value : key)) : [];
      return found.concat(keys.find((key) => canonicalWord(key) === step) ?? step);
    }, []);
  }
}
