// What the page shows while dropped dumps are being placed.

import type { JSX } from 'preact';
import type { ViewProps } from './widgets.js';

export function PlacingView({ bench: { placer } }: ViewProps): JSX.Element | null {
  if (placer.progress === undefined) return null;
  return (
    <div class="notice placing">
      <p class="grow" role="status">
        <b>Placing the dumps</b>
        <br />
        {placer.progress}
      </p>
      <button type="button" onClick={() => placer.stop()}>
        Stop
      </button>
    </div>
  );
}
