// The bar between two panes, which sizes the one before it.
import type { JSX } from 'preact';

interface SplitterProps {
  label: string;
  /** A horizontal bar, which sets a height. */
  isAcross?: boolean;
  /** As a percentage of the space that the panes share. */
  size: number;
  /** A double click or Enter asks for the usual size, with undefined. */
  onSize(size: number | undefined): void;
}

const [LEAST, MOST, STEP] = [12, 80, 2];
const MOVES: Record<string, number> = { ArrowLeft: -STEP, ArrowUp: -STEP, ArrowRight: STEP, ArrowDown: STEP };

export function Splitter({ label, isAcross, size, onSize }: SplitterProps): JSX.Element {
  const resize = (wanted: number): void => onSize(Math.min(Math.max(wanted, LEAST), MOST));
  const onPointerMove = ({ currentTarget, pointerId, clientX, clientY }: PointerEvent): void => {
    const bar = currentTarget as HTMLElement;
    if (!bar.hasPointerCapture(pointerId)) return;
    const pane = (bar.previousElementSibling as Element).getBoundingClientRect();
    const whole = bar.parentElement as Element;
    resize(100 * (isAcross ? (clientY - pane.top) / whole.clientHeight : (clientX - pane.left) / whole.clientWidth));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') onSize(undefined);
    if (!Object.hasOwn(MOVES, event.key)) return;
    event.preventDefault();
    resize(size + MOVES[event.key]);
  };
  return (
    <hr
      class={isAcross ? 'splitter across' : 'splitter'}
      tabIndex={0}
      aria-label={label}
      aria-orientation={isAcross ? 'horizontal' : 'vertical'}
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      aria-valuenow={Math.round(size)}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={onPointerMove}
      onDblClick={() => onSize(undefined)}
      onKeyDown={onKeyDown}
    />
  );
}
