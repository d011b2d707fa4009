// `sbc80 check`.

import { InputError, within } from '../../core/errors.js';
import { isProgramName, kindByName } from '../../formats/file-kind.js';
import { checkMachine } from '../../machine/check-report.js';
import { openProject } from '../../tools/project/open-project.js';
import { loadPlugins } from '../files/plugins.js';
import type { SourceFlags } from '../files/reading.js';
import { FROM_DISK, sourceOptions } from '../files/reading.js';
import { report, table } from '../terminal/messages.js';

export async function check(file: string | undefined, flags: SourceFlags & { plugin?: string[] }): Promise<void> {
  if (file !== undefined && (isProgramName(file) || kindByName(file) === 'binary'))
    throw new InputError('check takes a machine file; name this in one, as its program', { file });
  const plugins = await loadPlugins(flags.plugin);
  const { config } = openProject({ ...sourceOptions(flags), machine: file }, { ...FROM_DISK, plugins });
  const { sections, conflicts } = within({ file }, () => checkMachine(config));
  for (const { title, rows } of sections) report(`${title}\n${rows.length > 0 ? table(rows, '  ') : '  none'}\n`);
  if (conflicts.length === 0) report('No conflicts.');
  for (const { cause, mend } of conflicts) report(`Conflict: ${cause}. ${mend}.`);
  if (conflicts.length > 0) process.exitCode = 1;
}
