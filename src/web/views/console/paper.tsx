// The Teletype's paper and keyboard.

import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ViewProps } from '../widgets.js';
import { mayTakeFocus } from '../widgets.js';
import { teletypeKeyOf } from './keys.js';
import type { PaperLine } from './paper-roll.js';
import { takeText } from './text-input.js';

/** A line that has not changed is the same object, and Preact skips a node that it has seen before. */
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

/** The paper is ordinary text. Keys come through a field that sits under the print head, which also brings up a phone's keyboard. */
export function Paper({ bench, onKeys }: ViewProps & { onKeys(text: string, live: boolean): void }): JSX.Element {
  const { lines, column } = bench.transcript.paper;
  const roll = useRef<HTMLDivElement>(null);
  const keyboard = useRef<HTMLTextAreaElement>(null);
  const following = useRef(true);
  const isTouch = useRef(false);
  const [composing, setComposing] = useState('');
  const last = lines.at(-1);

  useLayoutEffect(() => {
    if (mayTakeFocus(bench)) keyboard.current?.focus({ preventScroll: true });
    const paper = roll.current as HTMLElement;
    const watcher = new ResizeObserver(() => following.current && paper.scrollTo({ top: paper.scrollHeight }));
    watcher.observe(paper);
    const stopTakingText = takeText(paper, { text: (text) => send(text, true), composing: setComposing });
    return (): void => {
      watcher.disconnect();
      stopTakingText();
    };
  }, []);
  useLayoutEffect(() => {
    if (last && following.current) roll.current?.scrollTo({ top: roll.current.scrollHeight });
  }, [last]);

  const send = (text: string, live: boolean): void => {
    following.current = true;
    onKeys(text, live);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const key = event.isComposing ? undefined : teletypeKeyOf(event);
    if (key === undefined) return;
    event.preventDefault();
    send(key, true);
  };

  const onPaste = (event: ClipboardEvent): void => {
    event.preventDefault();
    send(event.clipboardData?.getData('text/plain') ?? '', false);
  };
  const onScroll = (): void => {
    const { scrollTop, scrollHeight, clientHeight } = roll.current as HTMLElement;
    following.current = scrollHeight - scrollTop - clientHeight < 40;
  };
  /** A tap ends in a mouse event, which would take the focus from the field, and with it the keyboard. */
  const keepKeyboard = (event: MouseEvent): void => {
    if (isTouch.current) event.preventDefault();
  };
  const takeKeys = (): void => {
    if (isTouch.current || getSelection()?.isCollapsed) keyboard.current?.focus({ preventScroll: true });
  };

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions lint/a11y/useKeyWithClickEvents: a click only moves the focus to the field, which Tab reaches too
    <div
      ref={roll}
      class="paper"
      onScroll={onScroll}
      onPointerDown={({ pointerType }) => {
        isTouch.current = pointerType === 'touch';
      }}
      onMouseDown={keepKeyboard}
      onClick={takeKeys}
    >
      <div class="sheet">
        <div role="log" aria-label="Teletype paper">
          {lines.map(drawLine)}
        </div>
        {composing && (
          <span class="composing" style={{ marginLeft: `${column}ch` }}>
            {composing}
          </span>
        )}
        <div style={{ paddingLeft: `${column}ch` }}>
          <textarea
            ref={keyboard}
            class="head"
            aria-label="Teletype keyboard"
            rows={1}
            autocapitalize="characters"
            autocomplete="off"
            spellcheck={false}
            onKeyDown={onKeyDown}
            autocorrect="off"
            onPaste={onPaste}
          />
        </div>
      </div>
    </div>
  );
}
