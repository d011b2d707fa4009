// The notice at the foot of the page, which disappears after a while.

import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Notice } from '../workbench.js';
import type { ViewProps } from './widgets.js';

const LEAST_MS = { plain: 4000, error: 10_000 };
/** Time to read it. */
const MS_A_CHARACTER = 60;

/** The notice stays for as long as it is pointed at or has the focus. */
export function NoticeView({ bench }: ViewProps): JSX.Element {
  const { notice } = bench;
  const [held, setHeld] = useState<Notice>();
  useEffect(() => {
    if (!notice || held === notice) return undefined;
    const ms = LEAST_MS[notice.isError ? 'error' : 'plain'] + MS_A_CHARACTER * notice.text.length;
    const timer = setTimeout(() => bench.update({ notice: undefined }), ms);
    return (): void => clearTimeout(timer);
  }, [bench, notice, held]);
  const [hold, release] = [notice, undefined].map((which) => (): void => setHeld(which));
  return (
    <div role="alert" onPointerOver={hold} onPointerOut={release} onFocusIn={hold} onFocusOut={release}>
      {notice && (
        <div class={notice.isError ? 'notice error' : 'notice'}>
          <p>{notice.text}</p>
          <button type="button" onClick={() => bench.update({ notice: undefined })}>
            Dismiss
          </button>
        </div>
      )}
    </div>
  );
}
