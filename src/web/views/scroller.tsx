// A region that scrolls.

import type { ComponentChildren, JSX } from 'preact';

/** Something that scrolls must be reachable by the keyboard. */
export function Scroller({
  label,
  class: name = '',
  children,
}: {
  label: string;
  class?: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
    <section class={`scroller ${name}`} aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}
