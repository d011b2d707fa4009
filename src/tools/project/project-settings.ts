// What a user says of a project, in flags, a scenario or a launch entry; and what the front supplies to open it.

import type { FileWarning } from '../../core/file-warnings.js';
import type { Diskette } from '../../formats/disks/diskette.js';
import type { WarningKind } from '../../hardware/board/warnings/warnings.js';
import type { Plugin } from '../../machine/config/plugin.js';
import type { FileReader } from '../../machine/config/program-files.js';
import type { SourceOptions } from '../../toolchain/asm/passes.js';

/** Each is the name of a file, or a list of names. All may be left out: that is the stock board, with our monitor. */
export interface ProjectSettings extends SourceOptions {
  machine?: string;
  /** One program in any format, or several sources and objects to link. */
  program?: string | readonly string[];
  /** Firmware, in place of the monitor. */
  rom?: string;
  /** Diskettes for the disk system. */
  boot?: readonly string[];
  symbols?: readonly string[];
  /** Unless given, a notes.yaml beside the project's files is read. */
  notes?: readonly string[];
  /** Kinds of warning to turn off. */
  ignore?: readonly WarningKind[];
}

export interface ProjectOptions {
  read: FileReader;
  /** The file in which the settings are written, if they are in one. Their names are relative to it. */
  from?: string;
  /** They add types of card and device. */
  plugins?: readonly Plugin[];
  /** Opens a diskette so that writes reach its file. Without this, they stay in memory. */
  openDiskette?(name: string, from: string | undefined, writeProtected: boolean): Diskette;
  /** Called with each warning about a file, as it is found. */
  onFileWarning?(warning: FileWarning): void;
  /** @internal The same, as text. */
  warn?(message: string): void;
  /** @internal Runs `action`, and gives any error the place at which the setting is written. */
  at?<T>(setting: keyof ProjectSettings, action: () => T): T;
}

/** @internal */
export function blame<T>({ at }: ProjectOptions, setting: keyof ProjectSettings, action: () => T): T {
  return at ? at(setting, action) : action();
}
