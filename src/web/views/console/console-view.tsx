// The Teletype or the CRT, which folds away while the program has no use for it.

import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { taskFileOf } from '../../projects/lab.js';
import type { Workbench } from '../../workbench.js';
import type { ViewProps } from '../widgets.js';
import { FoldHeading, mayTakeFocus, styleNonce } from '../widgets.js';
import type { Crt } from './crt.js';
import { Paper } from './paper.js';
import { Tapes } from './tapes.js';

type OnKeys = (text: string, live: boolean) => void;

const TRIES = [
  ['D0,3F', 'displays memory'],
  ['X', 'shows the registers'],
];
const TITLES = { teletype: 'Teletype on J3', crt: 'CRT on J3', none: 'No terminal on J3' };
/** With fewer keys waiting than this, they were typed and not pasted. */
const LEAST_PASTE = 10;

export function isConsoleOpen({ build, consoleOpen, usesConsole, project }: Workbench): boolean {
  const hasNothingElse = build.board !== undefined && build.devices.length === 0 && !taskFileOf(project.files);
  return build.console !== 'none' && (consoleOpen ?? (usesConsole || hasNothingElse));
}

function Hint({ bench }: ViewProps): JSX.Element | null {
  if (bench.preferences.hintSeen || !bench.build.hasMonitor || taskFileOf(bench.project.files)) return null;
  return (
    <div class="hint">
      <p>
        The dot is the monitor's prompt. {bench.build.console === 'crt' && 'Type in capitals. '}
        {TRIES.map(([keys, what]) => (
          <span key={keys}>
            <button type="button" class="key" onClick={() => bench.type(`${keys}\r`, false)}>
              {keys}
            </button>{' '}
            {what}.{' '}
          </span>
        ))}
      </p>
      <button type="button" class="link" onClick={() => bench.prefer({ hintSeen: true })}>
        Got it
      </button>
    </div>
  );
}

function Screen({ bench, onKeys }: ViewProps & { onKeys: OnKeys }): JSX.Element {
  const glass = useRef<HTMLDivElement>(null);
  const { transcript } = bench;
  useEffect(() => {
    let crt: Crt | undefined;
    let stopListening: (() => void) | undefined;
    let gone = false;
    bench.attempt(async () => {
      const { openCrt } = await import('./crt.js');
      if (gone || !glass.current) return;
      crt = openCrt(glass.current, styleNonce(), (text) => onKeys(text, true));
      crt.write(transcript.screen);
      stopListening = transcript.shown.listen(crt.write);
      if (mayTakeFocus(bench)) crt.focus();
    });
    return (): void => {
      gone = true;
      stopListening?.();
      crt?.dispose();
    };
  }, [bench, transcript]);
  return (
    <div class="crt">
      <div ref={glass} />
    </div>
  );
}

/** The keys that a phone lacks. They leave the focus where it is, so that its own keyboard stays up. */
function TouchKeys({ isCtrl, onCtrl, onKeys }: { isCtrl: boolean; onCtrl(): void; onKeys: OnKeys }): JSX.Element {
  const key = (name: string, onClick: () => void, pressed?: boolean): JSX.Element => (
    <button type="button" aria-pressed={pressed} onMouseDown={(event) => event.preventDefault()} onClick={onClick}>
      {name}
    </button>
  );
  return (
    <div class="row touch-keys">
      {key('Esc', () => onKeys('\x1b', true))}
      {key('Ctrl', onCtrl, isCtrl)}
      {key('Rubout', () => onKeys('\x7f', true))}
      {key('Return', () => onKeys('\r', true))}
    </div>
  );
}

export function ConsoleView({ bench }: ViewProps): JSX.Element {
  const { build, frame, transcript } = bench;
  const kind = build.console;
  const [tapesOpen, setTapesOpen] = useState<boolean>();
  /** Ctrl holds for one key. The field's listeners outlive a render, so it is kept in a ref. */
  const ctrl = useRef(false);
  const setCtrl = (held: boolean): void => {
    ctrl.current = held;
    bench.update();
  };
  const onKeys: OnKeys = (text, live) => {
    const isControl = ctrl.current && /^[@-~]/.test(text);
    bench.type(isControl ? String.fromCharCode(text.charCodeAt(0) & 0x1f) + text.slice(1) : text, live);
    if (ctrl.current) setCtrl(false);
  };
  const choose = (crt: boolean): unknown =>
    crt !== (kind === 'crt') &&
    bench.edit({ kind: 'set', changes: [[['serial'], crt ? { interface: 'rs232', baud: 4800 } : undefined]] });
  const cancel = (): void => {
    bench.ask('cancelInput');
    document.querySelector<HTMLElement>('.console textarea')?.focus();
  };
  const isOpen = isConsoleOpen(bench);
  const { position = 0, length = 0 } = frame?.tape ?? {};
  const hasTapes =
    kind === 'teletype' && (tapesOpen ?? (position < length || transcript.punching || transcript.punched.length > 0));
  const queued = frame?.queuedKeys ?? 0;
  return (
    <section class={isOpen ? 'console open' : 'console'} aria-label="Console">
      <div class="fold-head">
        {kind === 'none' ? (
          <h2>{TITLES.none}</h2>
        ) : (
          <FoldHeading isOpen={isOpen} onToggle={() => bench.update({ consoleOpen: !isOpen })}>
            {TITLES[kind]}
          </FoldHeading>
        )}
        {queued >= LEAST_PASTE && bench.replaying === undefined && (
          <button type="button" class="primary" onClick={cancel}>
            Cancel {queued} keys
          </button>
        )}
        {isOpen && kind === 'teletype' && (
          <button type="button" aria-pressed={hasTapes} onClick={() => setTapesOpen(!hasTapes)}>
            Reader and punch
          </button>
        )}
        {isOpen && (
          <div class="segments">
            <button type="button" aria-pressed={kind === 'teletype'} onClick={() => choose(false)}>
              Teletype
            </button>
            <button type="button" aria-pressed={kind === 'crt'} onClick={() => choose(true)}>
              CRT
            </button>
          </div>
        )}
      </div>
      {isOpen && (
        <>
          {kind === 'crt' ? <Screen bench={bench} onKeys={onKeys} /> : <Paper bench={bench} onKeys={onKeys} />}
          <TouchKeys isCtrl={ctrl.current} onCtrl={() => setCtrl(!ctrl.current)} onKeys={onKeys} />
          {hasTapes ? <Tapes bench={bench} /> : <Hint bench={bench} />}
        </>
      )}
    </section>
  );
}
