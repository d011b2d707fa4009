// Markdown as elements. The browser parses none of it, and pictures come from the project, so a task can neither run script nor fetch.
import { Lexer, type MarkedToken, type Token, type Tokens } from 'marked';
import { type ComponentChildren, h, type JSX } from 'preact';
import { toBase64 } from '../../../core/bytes.js';
import { readDetails, readInlineTag, type TagToken } from './markdown-tags.js';

/** Some texts take the lexer a time that grows with the square of their length. */
const LONGEST_TASK = 32_768;
const LONGEST_PARAGRAPH = 4096;
const MOST_PICTURE_BYTES = 4 << 20;
const DEEPEST_NESTING = 32;
/** The entities that a task is likely to use. HTML's whole table would add 25 KB to the page. */
// biome-ignore format: a table
const ENTITIES: Record<string, string> = {
  amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0', times: '×', divide: '÷', plusmn: '±', le: '≤', ge: '≥', ne: '≠',
  larr: '←', rarr: '→', ndash: '–', mdash: '—', hellip: '…', micro: 'µ', deg: '°', Omega: 'Ω', copy: '©',
};

const OPTIONS = {
  gfm: true,
  extensions: { block: [readDetails], inline: [readInlineTag], renderers: {}, childTokens: {} },
};

/** The project, as a task's links and pictures see it. */
export interface TaskFiles {
  files: ReadonlyMap<string, Uint8Array>;
  open(name: string): void;
}

function fileNamedBy(href: string): string {
  return href.replace(/^\.\//, '').replaceAll('%20', ' ');
}

function withoutEntities(text: string): string {
  return text.replace(/&(?:#(\d{1,4})|(\w+));/g, (whole, code, name) => {
    if (code) return String.fromCharCode(Number(code));
    return Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : whole;
  });
}

class Renderer {
  private depth = 0;
  private pictureBytes = 0;

  constructor(private readonly project: TaskFiles) {}

  all(tokens: readonly Token[] = []): ComponentChildren {
    if (++this.depth > DEEPEST_NESTING) throw new RangeError('too deeply nested');
    const children = tokens.map((token) => this.one(token as MarkedToken));
    this.depth--;
    return children;
  }

  private one(token: MarkedToken | TagToken): ComponentChildren {
    switch (token.type) {
      case 'heading':
        // The page has the first level.
        return h(`h${Math.min(token.depth + 1, 6)}`, {}, this.all(token.tokens));
      case 'paragraph':
        return <p>{this.all(token.tokens)}</p>;
      case 'blockquote':
      case 'strong':
      case 'em':
      case 'del':
        return h(token.type, {}, this.all(token.tokens));
      case 'tag':
        return h(token.tag, {}, this.all(token.tokens));
      case 'hr':
      case 'br':
        return h(token.type, {});
      case 'code':
        return <pre>{token.text}</pre>;
      case 'codespan':
        return <code>{token.text}</code>;
      case 'list':
        return token.ordered ? (
          <ol start={Number(token.start)}>{this.all(token.items)}</ol>
        ) : (
          <ul>{this.all(token.items)}</ul>
        );
      case 'list_item':
        return <li>{this.all(token.tokens)}</li>;
      case 'table':
        return this.table(token);
      case 'link':
        return this.link(token);
      case 'image':
        return this.picture(token);
      case 'text':
        return token.tokens ? this.all(token.tokens) : withoutEntities(token.text);
      case 'escape':
        return token.text;
      case 'html':
        return token.raw.replace(/<!--.*?-->/gs, '');
      case 'space':
      case 'def':
        return null;
      default:
        return token.raw;
    }
  }

  private table({ header, rows }: Tokens.Table): JSX.Element {
    const row = (cells: Tokens.TableCell[], tag: string): JSX.Element => (
      <tr>{cells.map(({ tokens, align }) => h(tag, { class: align }, this.all(tokens)))}</tr>
    );
    return (
      <table>
        <thead>{row(header, 'th')}</thead>
        <tbody>{rows.map((cells) => row(cells, 'td'))}</tbody>
      </table>
    );
  }

  private picture({ href, text }: Tokens.Image): ComponentChildren {
    const bytes = this.project.files.get(fileNamedBy(href));
    const type = /\.(png|jpe?g|gif|webp)$/i.exec(href)?.[1].toLowerCase();
    this.pictureBytes += bytes?.length ?? 0;
    if (!bytes || !type || this.pictureBytes > MOST_PICTURE_BYTES) return `[picture: ${text}]`;
    return <img src={`data:image/${type};base64,${toBase64(bytes)}`} alt={text} />;
  }

  private link({ href, tokens }: Tokens.Link): ComponentChildren {
    const name = fileNamedBy(href);
    if (this.project.files.has(name))
      return (
        <button type="button" class="link" onClick={() => this.project.open(name)}>
          {this.all(tokens)}
        </button>
      );
    if (!/^https?:\/\//i.test(href)) return this.all(tokens);
    return (
      <a href={href} title={href} target="_blank" rel="noopener noreferrer">
        {this.all(tokens)}
      </a>
    );
  }
}

/** Text that is too long or too deeply nested to be a task is shown as it is. */
export function renderMarkdown(text: string, project: TaskFiles): ComponentChildren {
  const plain = <pre>{text.slice(0, 8 * LONGEST_TASK)}</pre>;
  if (text.length > LONGEST_TASK || text.split(/\n\s*\n/).some(({ length }) => length > LONGEST_PARAGRAPH))
    return plain;
  try {
    return new Renderer(project).all(Lexer.lex(text, OPTIONS));
  } catch {
    return plain;
  }
}
