// What stands in for a disk: a flat folder of files, which the host provides.

export interface CpmFile {
  /** In upper case, such as `PIP.COM`. */
  name: string;
  size: number;
  readOnly?: boolean;
}

/** Every name that a method gets is a valid CP/M name in upper case. A method may throw an InputError to end the run. */
export interface CpmFolder {
  list(): CpmFile[];
  /** Gives fewer bytes, or none, at the end of the file. Undefined if there is no such file. */
  read(name: string, offset: number, length: number): Uint8Array | undefined;
  /** False if there is no room, or no such file. */
  write(name: string, offset: number, bytes: Uint8Array): boolean;
  /** Makes an empty file, in place of any of that name. False if it cannot. */
  create(name: string): boolean;
  remove(name: string): void;
  rename(from: string, to: string): void;
  /** Cuts a file down to `size` bytes. Without this method, a file that the program makes shorter keeps its end. */
  truncate?(name: string, size: number): void;
  /** A write may still follow, from an FCB that was opened before. Without this method, the change lasts for the run. */
  setReadOnly?(name: string, readOnly: boolean): void;
  /** @internal The program is asking whether this file is there. */
  lookingFor?(name: string): void;
}

/** The folder of a drive, where 0 is A:, and a user number. It must give the same object each time. */
export type FolderOf = (drive: number, user: number) => CpmFolder;
