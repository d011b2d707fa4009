// The size of the CRT's font.

const COLUMNS = 80;
/** The shape of a character in a fixed-width font. */
const WIDTH_TO_HEIGHT = 0.61;
const SCROLL_BAR = 16;

/** The size at which a line of 80 characters fills the screen, within the sizes that can be read. */
export function fontSizeFor(width: number): number {
  const exact = (width - SCROLL_BAR) / COLUMNS / WIDTH_TO_HEIGHT;
  const inHalfPixels = Math.floor(2 * exact) / 2;
  return Math.min(Math.max(inHalfPixels, 10), 16);
}
