// Which keys the Teletype and the CRT take, and which are left to the browser.

const NAMED_KEYS: Record<string, string> = { Enter: '\r', Escape: '\x1b', Backspace: '\x7f', Delete: '\x7f' };

/** The character that a Teletype sends for a key that types no text. */
export function teletypeKeyOf({ key, ctrlKey, altKey, metaKey, shiftKey }: KeyboardEvent): string | undefined {
  if (Object.hasOwn(NAMED_KEYS, key)) return NAMED_KEYS[key];
  // Ctrl-V pastes, and Ctrl-R and Ctrl-L are the browser's.
  return ctrlKey && !altKey && !metaKey && !shiftKey && /^(?![vrl])[a-z]$/.test(key)
    ? String.fromCharCode(key.charCodeAt(0) & 0x1f)
    : undefined;
}

/**
 * The only keys that xterm.js handles. Other text is read from the field, because in screen reader mode xterm.js drops
 * text that no key typed. Tab, Ctrl-V and the function keys are left to the browser.
 */
export function isControlKey({ type, key, ctrlKey, altKey, metaKey, isComposing }: KeyboardEvent): boolean {
  if (type !== 'keydown' || isComposing || metaKey) return false;
  if (key.length === 1) return ctrlKey && !altKey && key !== 'v';
  return /^(Enter|Escape|Backspace|Delete|Arrow\w+|Home|End)$/.test(key);
}
