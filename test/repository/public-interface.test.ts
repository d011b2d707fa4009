import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, sbc80 } from '../support/command.js';
import { ROOT } from '../support/needs.js';
import { writeDeclarations } from '../support/types.js';

/** Every declaration that a user of the package can reach, with no comments and no private members. */
function library() {
  const folder = folderWith();
  writeDeclarations(folder);
  const reached = new Map();
  const follow = (file, name) => {
    const text = readFileSync(file, 'utf8').replace(/^\s*(\/\*[\s\S]*?\*\/|\/\/.*|private .*)\n/gm, '');
    const statements = text
      .split(/\n(?=\w)/)
      .map((statement) => statement.trim().replace(/^(export )?(declare )?/, ''));
    const own = statements
      .filter((statement) => new RegExp(`^(class|interface|type|function|const) ${name}\\b`).test(statement))
      .join('\n');
    const from = statements
      .map((statement) => new RegExp(`^[^']*\\b${name}\\b[^']* from '(\\..*)\\.js'`).exec(statement))
      .find(Boolean);
    if (from) follow(join(dirname(file), `${from[1]}.d.ts`), name);
    if (!own || reached.has(own)) return;
    reached.set(own, name);
    for (const word of new Set(own.replace(/'.*?'/g, '').match(/\b[A-Z]\w+/g))) follow(file, word);
  };
  const entries = ['index.d.ts', ...readdirSync(join(folder, 'subpaths')).map((file) => `subpaths/${file}`)];
  const exported = entries.flatMap((entry) => {
    const own = [...readFileSync(join(folder, entry), 'utf8').matchAll(/\{([^}]*)\}/g)]
      .flatMap(([, list]) => list.replaceAll('type ', '').match(/\w+/g))
      .sort();
    for (const name of own) follow(join(folder, entry), name);
    const from = entry === 'index.d.ts' ? '' : ` from sbc80/${basename(entry, '.d.ts')}`;
    return own.map((name) => ({ name, line: `export ${name}${from}` }));
  });
  const names = exported.map(({ name }) => name);
  const types = [...reached].filter(([text]) => !/^(const|function)/.test(text)).map(([, name]) => name);
  expect(
    types.filter((name) => !names.includes(name)),
    'types that are used but not exported',
  ).toEqual([]);
  return [...exported.map(({ line }) => line), ...[...reached.keys()].sort()];
}

function commands(path = []) {
  const help = sbc80([...path, '--help']).out;
  expect(help, path.join(' ')).toMatch(/\nExamples?:\n {2}.*sbc80/);
  const flags = [...help.matchAll(/^ {2}(-\S+(?: \S+)*)/gm)].map(([, flag]) => `  ${flag}`);
  const names = [...(/Commands:\n([\s\S]*?)\n\n/.exec(help)?.[1] ?? '').matchAll(/^ {2}(?!help)(\w+)/gm)];
  return [help.split('\n')[0], ...flags, ...names.flatMap(([, name]) => commands([...path, name]))];
}

function keysOf(schema, path) {
  if (typeof schema !== 'object') return [];
  const { properties = {}, items, anyOf = [], oneOf = [], $defs = {} } = schema;
  const values = [...new Set([schema.const ?? schema.enum ?? []].flat().map(String))];
  return [
    values.length > 0 ? `${path} = ${values.join(' | ')}` : path,
    ...Object.entries({ ...properties, ...$defs }).flatMap(([key, value]) => keysOf(value, `${path}.${key}`)),
    ...[items, ...anyOf, ...oneOf].flatMap((part) => keysOf(part, path)),
  ];
}

const fileKeys = () =>
  readdirSync(join(ROOT, 'schema')).flatMap((file) => [
    ...new Set(keysOf(JSON.parse(readFileSync(join(ROOT, 'schema', file), 'utf8')), file.split('.')[0])),
  ]);

// A line may be added to the record, with `npx vitest run public-interface -u`. One that changes or goes breaks a promise.
test('the exports, flags and file keys are those on record', async () => {
  await expect(`${[...library(), ...commands(), ...fileKeys()].join('\n')}\n`).toMatchFileSnapshot(
    '../public-interface.txt',
  );
});
