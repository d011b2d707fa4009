// Rewrites a machine file so that it runs from the built images, as the real board will.

import type { Path } from '../../formats/text/yaml-editor.js';
import { YamlEditor } from '../../formats/text/yaml-editor.js';
import type { MachineFile } from '../../machine/config/machine-schema.js';
import type { BuiltBoard } from './board-images.js';

const HEADING = '# Written by sbc80 build. It runs from the EPROM images alone, and RAM is random at power-on.\n';
const FOR_SOURCES = ['dialect', 'defines', 'includeFolders', 'link'];
/** Its path would be wrong from another folder. */
const SCHEMA_COMMENT = /^# *yaml-language-server:.*\n/m;

/** `settings` is what `source` says. `moved` gives a diskette's name as seen from the build's folder. */
export function builtMachineFile(
  source: Uint8Array,
  settings: MachineFile,
  boards: readonly BuiltBoard[],
  moved: (name: string) => string,
): string {
  const editor = new YamlEditor(source);
  for (const key of FOR_SOURCES) editor.set([key], undefined);
  for (const [n, { romPart, eproms }] of boards.entries()) {
    const root: Path = n === 0 ? [] : ['peer'];
    const set = (path: Path, value: unknown): void => editor.set([...root, ...path], value);
    const inSockets = eproms.filter(({ card }) => card === undefined);
    const sockets = Object.fromEntries(inSockets.map(({ place, stem }) => [place, `${stem}.bin`]));
    set(['rom'], inSockets.length > 0 ? { part: romPart, sockets } : undefined);
    set(['program'], undefined);
    set(['powerOn'], undefined);
    for (const [index, card] of (n === 0 ? settings : settings.peer)?.cards?.entries() ?? []) {
      const eprom = eproms.find((one) => one.card === index);
      if (card.type === 'SBC-406' || card.type === 'SBC-416')
        set(['cards', index, 'image'], eprom && `${eprom.stem}.bin`);
      if ((card.type !== 'SBC-201' && card.type !== 'SBC-202') || !card.drives) continue;
      for (const [unit, { file }] of card.drives.entries()) {
        if (file === undefined || file.toLowerCase() === 'empty') continue;
        const drive = ['cards', index, 'drives', unit];
        const written = [editor.valueAt([...root, ...drive.slice(0, -1)])].flat()[unit];
        set(typeof written === 'string' ? drive : [...drive, 'file'], moved(file));
      }
    }
  }
  return HEADING + new TextDecoder().decode(editor.toBytes()).replace(SCHEMA_COMMENT, '');
}
