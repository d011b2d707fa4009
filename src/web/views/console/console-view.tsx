// The Teletype or the CRT.
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { styleNonce, type ViewProps } from '../widgets.js';
import type { Crt, OpenCrt } from './crt.js';
import { Paper } from './paper.js';
import { Tapes } from './tapes.js';

const HINT_SEEN = 'sbc80.hint';
const TRIES = [
  ['D0,3F', 'display memory'],
  ['X', 'show the registers'],
  ['W0,F', 'punch a tape'],
];

function remembered(key: string, value?: string): string | null {
  try {
    if (value !== undefined) localStorage.setItem(key, value);
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

function Hint({ bench }: ViewProps): JSX.Element | null {
  const [seen, setSeen] = useState(() => remembered(HINT_SEEN) !== null);
  if (seen || !bench.build.hasMonitor) return null;
  const dismiss = (): void => {
    remembered(HINT_SEEN, 'seen');
    setSeen(true);
  };
  return (
    <div class="hint">
      <p>
        The dot is the monitor's prompt. Type a command and Enter, or try{' '}
        {TRIES.map(([keys, what], n) => (
          <span key={keys}>
            <button type="button" class="key" onClick={() => bench.type(`${keys}\r`, false)}>
              {keys}
            </button>{' '}
            to {what}
            {n < TRIES.length - 1 ? ', ' : '. '}
          </span>
        ))}
        <code>S3D00</code> and a space changes memory, and <code>G3D00</code> runs it.
      </p>
      <button type="button" onClick={dismiss}>
        Got it
      </button>
    </div>
  );
}

let crtScript: Promise<OpenCrt> | undefined;

function loadCrt(): Promise<OpenCrt> {
  crtScript ??= new Promise((resolve, reject) => {
    const onload = (): void => resolve((window as unknown as { openCrt: OpenCrt }).openCrt);
    document.head.append(
      Object.assign(document.createElement('script'), {
        src: 'crt.js',
        onload,
        onerror: () => reject(new Error('crt.js did not load')),
      }),
    );
  });
  return crtScript;
}

function Screen({ bench }: ViewProps): JSX.Element {
  const glass = useRef<HTMLDivElement>(null);
  const { transcript } = bench;
  useEffect(() => {
    let crt: Crt | undefined;
    let stopListening: (() => void) | undefined;
    let gone = false;
    bench.attempt(async () => {
      const open = await loadCrt();
      if (gone || !glass.current) return;
      crt = open(glass.current, styleNonce(), (text) => bench.type(text, true));
      crt.write(transcript.screen);
      stopListening = transcript.shown.listen(crt.write);
      if (document.activeElement === document.body) crt.focus();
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

export function ConsoleView({ bench }: ViewProps): JSX.Element {
  const { console: kind, problems } = bench.build;
  const last = useRef(kind);
  if (problems.length === 0) last.current = kind;
  const shown = last.current;
  const choose = (crt: boolean): unknown =>
    crt !== (shown === 'crt') &&
    bench.edit({ kind: 'set', changes: [[['serial'], crt ? { interface: 'rs232', baud: 4800 } : undefined]] });
  return (
    <section class={shown === 'none' ? 'console absent' : 'console'} aria-label="Console">
      <div class="block-head">
        <h2>{{ teletype: 'Teletype ASR-33 on J3', crt: 'CRT on J3', none: 'No terminal on J3' }[shown]}</h2>
        {(bench.frame?.queuedKeys ?? 0) > 9 && (
          <button type="button" onClick={() => bench.ask('cancelInput')}>
            Cancel {bench.frame?.queuedKeys} keys
          </button>
        )}
        {shown !== 'none' && (
          <div class="segments">
            <button type="button" aria-pressed={shown === 'teletype'} onClick={() => choose(false)}>
              Teletype
            </button>
            <button type="button" aria-pressed={shown === 'crt'} onClick={() => choose(true)}>
              CRT
            </button>
          </div>
        )}
      </div>
      {shown === 'teletype' && <Paper bench={bench} />}
      {shown === 'crt' && <Screen bench={bench} />}
      <Hint bench={bench} />
      {shown === 'teletype' && <Tapes bench={bench} />}
    </section>
  );
}
