// Takes the text that a keyboard, a phone or an input method puts in a field, once each.

export interface TextSink {
  text(text: string): void;
  /** The word that is being composed, which is not typed until it is done. */
  composing?(text: string): void;
}

const RUBOUT = '\x7f';

/** Captures the events on the container, so that the field's own listeners never get them. Returns a function that stops this. */
export function takeText(container: HTMLElement, sink: TextSink): () => void {
  const flush = (field: HTMLTextAreaElement): void => {
    const { value } = field;
    field.value = '';
    sink.composing?.('');
    if (value !== '') sink.text(value);
  };
  const onEvent = (event: Event): void => {
    event.stopPropagation();
    const field = event.target as HTMLTextAreaElement;
    const { type, isComposing, inputType } = event as InputEvent;
    if (type === 'input' && isComposing) sink.composing?.(field.value);
    else if (type === 'input' || type === 'compositionend') flush(field);
    // A phone's keyboard reports Backspace only with this event.
    else if (inputType === 'deleteContentBackward' && !isComposing) sink.text(RUBOUT);
  };
  const types = ['beforeinput', 'input', 'compositionstart', 'compositionupdate', 'compositionend'];
  for (const type of types) container.addEventListener(type, onEvent, true);
  return (): void => {
    for (const type of types) container.removeEventListener(type, onEvent, true);
  };
}
