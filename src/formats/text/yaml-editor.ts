// Changes a YAML file, and keeps its comments and its layout.

import { type Document, isCollection, isMap, isScalar, isSeq, parseDocument, type YAMLSeq } from 'yaml';
import { decodeText } from './text-decoding.js';
import { canonicalWord } from './yaml-fields.js';

export type Path = readonly (string | number)[];

/** `peer: {}` is a second board as it left the factory, so that key stays when it is empty. */
const KEPT_WHEN_EMPTY = 'peer';

export class YamlEditor {
  private readonly document: Document;

  /** The source must have been read without an error. */
  constructor(source: Uint8Array | string) {
    this.document = parseDocument(decodeText(source));
    if (!isMap(this.document.contents)) this.document.contents = this.document.createNode({});
    (this.document.contents as { flow?: boolean }).flow = false;
  }

  /** Undefined removes the key, and any parent that becomes empty. */
  set(path: Path, value: unknown): void {
    const { document } = this;
    for (const [depth, step] of path.entries()) if (typeof step === 'number') this.listAt(path.slice(0, depth));
    const spelled = this.spell(path);
    for (let depth = 1; depth < path.length && value !== undefined; depth++) {
      const parent = spelled.slice(0, depth);
      if (!isCollection(document.getIn(parent)))
        document.setIn(parent, document.createNode(this.valueAt(path.slice(0, depth)) ?? {}, { flow: true }));
    }
    if (value !== undefined) document.setIn(spelled, document.createNode(value, { flow: true }));
    else if (document.hasIn(spelled)) document.deleteIn(spelled);
    const parent = document.getIn(spelled.slice(0, -1));
    const isEmpty = isCollection(parent) && parent.items.length === 0;
    if (path.length > 1 && isEmpty && path.at(-2) !== KEPT_WHEN_EMPTY) this.set(path.slice(0, -1), undefined);
  }

  append(path: Path, item: object): void {
    const list = this.listAt(path);
    if (list.items.length === 0) list.flow = false;
    list.add(this.document.createNode(item, { flow: true }));
  }

  /** Aliases are resolved. */
  valueAt(path: Path): unknown {
    return this.spell(path).reduce<Record<string, never> | undefined>(
      (value, step) => value?.[step],
      this.document.toJS(),
    );
  }

  toBytes(): Uint8Array {
    return new TextEncoder().encode(this.document.toString({ lineWidth: 0 }).replace(/^\{\}\n/m, ''));
  }

  /** A file may give a single item in place of a list. That item is wrapped in a list. */
  private listAt(path: Path): YAMLSeq {
    const { document } = this;
    const spelled = this.spell(path);
    const old = document.getIn(spelled);
    if (isSeq(old)) return old;
    const list = document.createNode(isMap(old) ? [old] : [this.valueAt(path) ?? []].flat()) as YAMLSeq;
    document.setIn(spelled, list);
    return list;
  }

  /** The keys as the user has written them, in whatever case. */
  private spell(path: Path): Path {
    return path.reduce<Path>((found, step) => {
      const node = this.document.getIn(found);
      const keys = isMap(node) ? node.items.map(({ key }) => String(isScalar(key) ? key.value : key)) : [];
      return found.concat(keys.find((key) => canonicalWord(key) === step) ?? step);
    }, []);
  }
}
