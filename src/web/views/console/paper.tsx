// The Teletype's paper and keyboard.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ViewProps } from '../widgets.js';
import type { PaperLine } from './paper-roll.js';

const NAMED_KEYS: Record<string, string> = { Enter: '\r', Escape: '\x1b', Backspace: '\x7f', Delete: '\x7f' };

/** A line that has not changed is the same object, and Preact passes over a node that it has seen before. */
const drawn = new WeakMap<PaperLine, JSX.Element>();

function drawLine(line: PaperLine): JSX.Element {
  const [top, ...under] = line.layers;
  const element = drawn.get(line) ?? (
    <div key={line.number} class="line">
      {under.map((layer) => (
        <span key={layer} class="under" aria-hidden="true" data-text={layer} />
      ))}
      {top || <br />}
    </div>
  );
  drawn.set(line, element);
  return element;
}

function keyOf({ key, ctrlKey, altKey, metaKey, shiftKey }: KeyboardEvent): string | undefined {
  if (Object.hasOwn(NAMED_KEYS, key)) return NAMED_KEYS[key];
  // Ctrl-V pastes, and Ctrl-R and Ctrl-L are the browser's.
  return ctrlKey && !altKey && !metaKey && !shiftKey && /^(?![vrl])[a-z]$/.test(key)
    ? String.fromCharCode(key.charCodeAt(0) & 0x1f)
    : undefined;
}

/** The paper is ordinary text. Keys come through a field that sits under the print head, which also brings up a phone's keyboard. */
export function Paper({ bench }: ViewProps): JSX.Element {
  const { lines, column } = bench.transcript.paper;
  const roll = useRef<HTMLDivElement>(null);
  const keyboard = useRef<HTMLTextAreaElement>(null);
  const following = useRef(true);
  const last = lines.at(-1);

  useLayoutEffect(() => {
    if (document.activeElement === document.body) keyboard.current?.focus({ preventScroll: true });
  }, []);
  useLayoutEffect(() => {
    if (last && following.current) roll.current?.scrollTo({ top: roll.current.scrollHeight });
  }, [last]);

  const send = (text: string, live: boolean): void => {
    following.current = true;
    bench.type(text, live);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const key = keyOf(event);
    if (key === undefined) return;
    event.preventDefault();
    send(key, true);
  };
  const onInput = (): void => {
    const field = keyboard.current as HTMLTextAreaElement;
    send(field.value, true);
    field.value = '';
  };
  const onPaste = (event: ClipboardEvent): void => {
    event.preventDefault();
    send(event.clipboardData?.getData('text/plain') ?? '', false);
  };
  const onScroll = (): void => {
    const { scrollTop, scrollHeight, clientHeight } = roll.current as HTMLElement;
    following.current = scrollHeight - scrollTop - clientHeight < 40;
  };
  const takeKeys = (): void => {
    if (getSelection()?.isCollapsed) keyboard.current?.focus({ preventScroll: true });
  };

  return (
    <div ref={roll} class="paper" onScroll={onScroll} onPointerUp={takeKeys}>
      <div class="sheet">
        <div role="log" aria-label="Teletype paper">
          {lines.map(drawLine)}
        </div>
        <textarea
          ref={keyboard}
          class="head"
          style={{ marginLeft: `${column}ch` }}
          aria-label="Teletype keyboard"
          rows={1}
          autocapitalize="characters"
          autocomplete="off"
          spellcheck={false}
          onKeyDown={onKeyDown}
          onInput={onInput}
          onPaste={onPaste}
        />
      </div>
    </div>
  );
}
