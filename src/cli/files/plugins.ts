// Loads the modules that --plugin names. Nothing else ever runs a user's code.

import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../core/errors.js';
import type { Plugin } from '../../machine/config/plugin.js';
import { readFile } from './reading.js';

export async function loadPlugins(files: readonly string[] = []): Promise<Plugin[]> {
  const plugins: Plugin[] = [];
  for (const file of files) {
    readFile(file);
    // The bundler would turn a plain import into a require, which cannot load every module.
    const load = new Function('url', 'return import(url)') as (url: string) => Promise<Plugin & { default?: Plugin }>;
    const module = await load(pathToFileURL(resolve(file)).href).catch((error: unknown) => {
      throw new InputError(`it could not be loaded: ${error instanceof Error ? error.message : error}`, { file });
    });
    const plugin = module.default ?? module;
    if (!plugin.cards && !plugin.devices)
      throw new InputError('a plugin exports cards or devices, each a function by type name', { file });
    plugins.push(plugin);
  }
  return plugins;
}
