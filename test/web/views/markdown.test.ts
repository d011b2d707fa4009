import { expect, test, vi } from 'vitest';
import { renderMarkdown } from '../../../src/web/views/task/markdown.js';
import { filesOf } from '../../support/workbench.js';

const project = { files: filesOf({ 'my lab.asm': '', 'a.png': 'PNG' }), open: vi.fn() };

/** Elements are written as tag[attributes](children), so that they cannot be confused with text. */
function outline(node) {
  if (Array.isArray(node)) return node.map(outline).join('');
  if (!node?.type) return node ?? '';
  const { children, ...props } = node.props;
  const values = Object.values(props).filter((value) => value && typeof value !== 'function');
  return `${node.type}${values.length > 0 ? `[${values}]` : ''}(${outline(children)})`;
}

test.each([
  ['# A\n\n###### B', 'h2(A)h6(B)'],
  ['**a** *b* ~~c~~ `<d>`', 'p(strong(a) em(b) del(c) code(<d>))'],
  ['> a\n\n---', 'blockquote(p(a))hr()'],
  ['```\nNOP\n```', 'pre(NOP)'],
  ['- **a**\n\n3. b', 'ul(li(strong(a)))ol[3](li(b))'],
  ['a | b\n-|-:\n1 | 2', 'table(thead(tr(th(a)th[right](b)))tbody(tr(td(1)td[right](2))))'],
  ['&lt; &#65; &nope; \\*', 'p(< A &nope; *)'],
  ['<KBD>F9</KBD><br>x', 'p(kbd(F9)br()x)'],
  ['<details><summary>*Hint*</summary>\n\nOUT\n\n</details>', 'details(summary(em(Hint))p(OUT))'],
  ['<script>x</script><!-- hidden -->', '<script>x</script>'],
  ['[a](javascript:x)', 'p(a)'],
  ['[a][1]\n\n[1]: https://a.example', 'p(a[https://a.example,https://a.example,_blank,noopener noreferrer](a))'],
  ['![a](./a.png)', 'p(img[data:image/png;base64,UE5H,a]())'],
  ['![a](https://a.example/a.png) ![b](my%20lab.asm)', 'p([picture: a] [picture: b])'],
])('%j', (text, expected) => expect(outline(renderMarkdown(text, project))).toBe(expected));

test('a link to a file opens it', () => {
  const [paragraph] = renderMarkdown('[a](./my%20lab.asm)', project);
  paragraph.props.children[0].props.onClick();
  expect(project.open).toHaveBeenCalledWith('my lab.asm');
});

test.each([
  ['the longest paragraph', 'a'.repeat(4096), 'p'],
  ['a longer paragraph', 'a'.repeat(4097), 'pre'],
  ['many paragraphs', 'a\n\n'.repeat(40), 'p'],
  ['too long a task', 'a\n\n'.repeat(10_923), 'pre'],
  ['the deepest quote', `${'>'.repeat(30)} a`, 'blockquote'],
  ['a deeper quote', `${'>'.repeat(31)} a`, 'pre'],
])('%s', (_, text, tag) => expect([renderMarkdown(text, project)].flat()[0].type).toBe(tag));

test('a task may have exactly 32 KB', () => {
  expect(renderMarkdown(`${'a'.repeat(1022)}\n\n`.repeat(32), project)[0].type).toBe('p');
});

test('a text that is too long is cut at 256 KB', () => {
  expect(renderMarkdown('a'.repeat(300_000), project).props.children).toHaveLength(256 * 1024);
});

test('pictures stop once they add up to more than 4 MB', () => {
  const files = filesOf({ 'big.txt': new Uint8Array((4 << 20) - 1), 'a.png': 'P' });
  const [, fits, over] = renderMarkdown('![](big.txt)![](a.png)![b](a.png)', { files })[0].props.children;
  expect(fits.type).toBe('img');
  expect(over).toBe('[picture: b]');
});
