// Loads the parts that scripts/build-workbench.ts cuts the page into. This code comes first in app.js.

interface Part {
  needs: string[];
  run(module: { exports: unknown }, require: (path: string) => unknown): void;
  module?: { exports: unknown };
}

const parts = new Map<string, Part>();

function define(name: string, needs: string[], run: Part['run']): void {
  if (!parts.has(name)) parts.set(name, { needs, run });
}

/** Rejects with a message for the user. */
async function fetchPart(name: string): Promise<void> {
  if (!parts.has(name))
    await new Promise((onload, failed) => {
      const onerror = (): void =>
        failed(Object.assign(new Error('a part of the page did not load; reload it'), { name: 'LoadError' }));
      document.head.append(Object.assign(document.createElement('script'), { src: name, onload, onerror }));
    });
  await Promise.all((parts.get(name) as Part).needs.map(fetchPart));
}

function exportsOf(path: string): unknown {
  const part = parts.get(path.replace('./', '')) as Part;
  if (!part.module) {
    part.module = { exports: {} };
    part.run(part.module, exportsOf);
  }
  return part.module.exports;
}

async function load(name: string): Promise<unknown> {
  await fetchPart(name);
  return exportsOf(name);
}

Object.assign(window, { sbc80Parts: { define, load } });
