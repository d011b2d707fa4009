// Finds the place in a plugin's files that an error came from.

import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Place } from '../../core/errors.js';
import type { Callback } from '../../machine/plugins/plugin-calls.js';
import { inPackage } from '../package-folder.js';

/** A frame of V8's stack, or the heading that Node puts above a syntax error. */
const FRAME = /^(?: +at (?:async )?(?:.*? \((?=.*\)$))?(.+?):(\d+):\d+\)?|(\S.*):(\d+))$/gm;

export class PluginPlaces {
  private readonly path: string;

  /** `file` is as the user named it, and `text` is what it holds. */
  constructor(
    readonly file: string,
    private readonly text: string,
  ) {
    this.path = realpathSync(file);
  }

  /** The innermost frame in the plugin or in a module of the user's, which may have called our code. */
  inStack(error: unknown): Place | undefined {
    const stack = error instanceof Error ? (error.stack ?? '') : '';
    for (const frame of stack.matchAll(FRAME)) {
      const [name, line] = [frame[1] ?? frame[3], Number(frame[2] ?? frame[4])];
      const path = name.startsWith('file:///') ? fileURLToPath(name) : name;
      if (path === this.path) return { file: this.file, line };
      if (isUsersModule(path)) return { file: relative('.', path), line };
    }
    return undefined;
  }

  /** A function's text is exactly as it was written. If the file has that text twice, no line is given. */
  ofFunction(callback: Callback | undefined): Place {
    const { file, text } = this;
    const at = callback ? text.indexOf(String(callback)) : -1;
    if (at < 0 || at !== text.lastIndexOf(String(callback))) return { file };
    return { file, line: text.slice(0, at).split('\n').length };
  }

  /** The error from import() does not say where a module's syntax is wrong, but Node's own check does. */
  ofSyntaxError(): Place {
    const { stderr } = spawnSync(process.execPath, ['--check', this.path], { encoding: 'utf8' });
    return this.inStack(Object.assign(new Error(), { stack: stderr })) ?? { file: this.file };
  }
}

function isUsersModule(path: string): boolean {
  const isOurs = [inPackage('dist'), inPackage('src')].some((folder) => path.startsWith(folder + sep));
  return isAbsolute(path) && !isOurs && !path.includes(`${sep}node_modules${sep}`);
}
