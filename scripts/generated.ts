import { readdirSync, readFileSync } from 'node:fs';
import { toBase64 } from '../src/core/bytes.js';
import { flatten } from '../src/formats/images/image.js';
import { notesSchema } from '../src/formats/symbols/notes-file.js';
import { machineSchema } from '../src/machine/config/yaml-schema.js';
import type { Assembly } from '../src/toolchain/asm/assembler.js';
import { assemble } from '../src/toolchain/link/linker.js';
import { scenarioSchema } from '../src/tools/scenario/scenario-schema.js';
import { grammar } from './grammar.js';
import { jsonSchema } from './json-schema.js';

const FIRMWARE = new URL('../firmware/', import.meta.url);

/** Each source in firmware/, from its lowest address to its highest, as a Base64 constant. */
function firmwareModule(): string {
  const constants = readdirSync(FIRMWARE)
    .filter((file) => file.endsWith('.asm'))
    .sort()
    .map((file) => {
      const assembly = assemble(readFileSync(new URL(file, FIRMWARE)), { file });
      if (assembly.warnings.length > 0) throw new Error(`${file}: ${assembly.warnings[0].message}`);
      const name = file.replace('.asm', '').replaceAll('-', '_').toUpperCase();
      const image = `export const ${name}: string =\n  '${toBase64(flatten(assembly))}';\n`;
      return name === 'SURVEY' ? `${image}\n${surveySymbols(assembly)}` : image;
    });
  return `// Made from firmware/ by \`npm run generate\`. Do not edit.\n\n${constants.join('\n')}`;
}

/** The addresses that a survey's script is made of. */
function surveySymbols({ symbols }: Assembly): string {
  const wanted = [...symbols].filter(([name]) => /^(DO_\w+|VECTOR|START|SCRIPT|RESULTS)$/.test(name));
  const lines = wanted.map(([name, address]) => `  ${name}: 0x${address.toString(16)},\n`);
  return `export const SURVEY_SYMBOLS = {\n${lines.join('')}} as const;\n`;
}

export const GENERATED: Record<string, () => string> = {
  'src/hardware/roms/firmware-images.ts': firmwareModule,
  'editors/vscode/i8080.tmLanguage.json': () => `${JSON.stringify(grammar(), undefined, 2)}\n`,
  'schema/machine.schema.json': () => jsonSchema('sbc80 machine file', machineSchema),
  'schema/notes.schema.json': () => jsonSchema('sbc80 notes', notesSchema),
  'schema/scenario.schema.json': () => jsonSchema('sbc80 scenario', scenarioSchema),
};
