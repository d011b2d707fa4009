// Turns clicks on the board into changes to machine.yaml.

import { KILOBYTE } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { listOf, quote } from '../../core/text-format.js';
import type { Path } from '../../formats/text/yaml-editor.js';
import { YamlEditor } from '../../formats/text/yaml-editor.js';
import { YamlFile } from '../../formats/text/yaml-file.js';
import { planBoard } from '../../hardware/board/board-plan.js';
import type { FittedSockets } from '../../hardware/board/io-sockets.js';
import { ROM_PARTS, ROM_SOCKETS, type RomSocket } from '../../hardware/board/rom-sockets.js';
import { driveCount } from '../../hardware/multibus/disk-controller.js';
import { fittingsFor } from '../../machine/config/device-fittings.js';
import { isFirmware, withFirmware } from '../../machine/config/machine-config.js';
import type { MachineFile } from '../../machine/config/machine-schema.js';
import { machineSchema } from '../../machine/config/yaml-schema.js';
import { firstFreeName } from '../projects/project.js';
import { ProjectFiles } from './project-files.js';
import type { DeviceSettings, DumpSockets, Edited, SocketFiles } from './protocol.js';
import { type Edit, type Files, MACHINE_FILE } from './protocol.js';

/** Makes a change in the machine file, keeping its comments and its layout. */
export function editMachineFile(files: Files, edit: Edit): Edited {
  const editor = new Editor(files, edit.peer ?? false);
  if (edit.kind === 'jumper') editor.setJumper(edit);
  else if (edit.kind === 'rom') editor.setRom(edit.socket, edit.file);
  else if (edit.kind === 'dumps') editor.fitDumps(edit.placement);
  else if (edit.kind === 'drive') editor.setDrive(edit.drive, edit.file);
  else if (edit.kind === 'card') editor.append('cards', edit.card);
  else if (edit.kind === 'device') editor.setDevice(edit.index, edit.settings);
  else for (const [path, value] of edit.changes) editor.set(path, value);
  return editor.finish();
}

class Editor {
  private readonly yaml: YamlEditor;
  /** Where the board's keys are in the file, and what they were. */
  private readonly home: Path;
  private readonly settings: MachineFile;
  private readonly changed = new Map<string, Uint8Array>();
  private readonly remarks: string[] = [];

  constructor(
    private readonly files: Files,
    private readonly isPeer: boolean,
  ) {
    const source = files.get(MACHINE_FILE) ?? '';
    this.settings = this.settingsIn(source);
    this.yaml = new YamlEditor(source);
    this.home = isPeer ? ['peer'] : [];
  }

  set(path: Path, value: unknown): void {
    this.yaml.set([...this.home, ...path], value);
  }

  append(list: 'cards' | 'devices', item: object): void {
    this.yaml.append([...this.home, list], item);
  }

  setDevice(given: number | undefined, written: DeviceSettings): void {
    const index = given ?? this.settings.devices?.length ?? 0;
    if (given === undefined) this.append('devices', written);
    else for (const [key, value] of Object.entries(written)) this.set(['devices', index, key], value);
    const { devices = [], sockets = {}, port1, jumpers } = this.reread();
    const device = devices[index];
    const others = devices.filter((other) => other !== device);
    if (
      device.name !== undefined &&
      others.some((other) => (other.name ?? other.type).toLowerCase() === device.name?.toLowerCase())
    )
      throw new InputError(`another device is named ${quote(device.name)}`);
    const fitted = Object.fromEntries(Object.entries(sockets).filter(([, part]) => part !== 'empty')) as FittedSockets;
    const fittings = fittingsFor(device, others, planBoard({ sockets: fitted, port1, jumpers }));
    const parts = Object.entries(fittings.sockets);
    for (const [socket, part] of parts) this.set(['sockets', socket], part);
    if (parts.length > 0)
      this.remarks.push(
        `Fitted for it: ${listOf(
          parts.map(([socket, part]) => `${part} in ${socket}`),
          'and',
        )}.`,
      );
    if (!fittings.port1) return;
    this.set(['port1'], fittings.port1);
    this.remarks.push(`Port 1 is now jumpered as an ${fittings.port1}.`);
  }

  /** Dumps that include one for A23 replace all the firmware. Other dumps are added to it. */
  fitDumps({ sockets, needsLargerParts, remarks }: DumpSockets): void {
    const { romPart } = planBoard({ board: this.settings.board, rom: { part: this.settings.rom?.part } });
    if (sockets.A23 !== undefined && this.settings.program) this.set(['program'], undefined);
    this.setSockets(sockets.A23 === undefined ? { ...this.socketFiles(), ...sockets } : sockets);
    const isLarge = ROM_PARTS[romPart].size > KILOBYTE;
    if (needsLargerParts && !isLarge) this.set(['rom', 'part'], '2716');
    if (needsLargerParts && this.settings.board === '80/10') this.set(['board'], '80/10A');
    if (!needsLargerParts && isLarge && sockets.A23 !== undefined) this.set(['rom', 'part'], '2708');
    this.remarks.push(...remarks);
  }

  /** A jumper is listed only where it differs from what the other settings give. */
  setJumper({ jumper, fitted }: Edit & { kind: 'jumper' }): void {
    const { board, rom, serial, port1, interrupts, jumpers = {}, boot } = this.settings;
    const shared = {
      rom: { part: rom?.part },
      serial: serial ?? (boot && new ProjectFiles(this.files).open().config.serial),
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

  setRom(socket: RomSocket, file: string | undefined): void {
    this.setSockets({ ...this.socketFiles(socket), [socket]: file });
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

  finish(): Edited {
    return { files: this.changed.set(MACHINE_FILE, this.yaml.toBytes()), remarks: this.remarks };
  }

  private settingsIn(source: Uint8Array | string): MachineFile {
    const { value } = new YamlFile(source, machineSchema, MACHINE_FILE);
    return this.isPeer ? (value.peer ?? {}) : value;
  }

  /** An error here comes from the form, so it is reported without a line number. */
  private reread(): MachineFile {
    try {
      return this.settingsIn(this.yaml.toBytes());
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.reason) : error;
    }
  }

  /** Returns a file for each socket in use. A whole image, or the monitor, is first split into one file for each socket. */
  private socketFiles(except?: RomSocket): SocketFiles {
    const whole = new ProjectFiles(this.files).open().config;
    const config = this.isPeer ? (whole.peer ?? {}) : whole;
    const hasFirmware = isFirmware(config.program);
    if (hasFirmware) this.set(['program'], undefined);
    if (this.settings.rom?.sockets && !hasFirmware) return this.settings.rom.sockets;
    const { rom } = planBoard(withFirmware(config));
    const kept = ROM_SOCKETS.flatMap((socket) => {
      const bytes = socket === except ? undefined : rom[socket];
      return bytes ? [[socket, this.addFile(`rom.${socket}`, bytes)]] : [];
    });
    return Object.fromEntries(kept);
  }

  private setSockets(files: SocketFiles): void {
    if (this.settings.boot) throw new InputError('the disk system has its own firmware');
    this.set(['rom', 'sockets'], files);
    this.set(['rom', 'image'], undefined);
  }

  private addFile(stem: string, bytes: Uint8Array): string {
    const name = firstFreeName(`${stem}.bin`, (candidate) => this.files.has(candidate) || this.changed.has(candidate));
    this.changed.set(name, bytes);
    return name;
  }
}
