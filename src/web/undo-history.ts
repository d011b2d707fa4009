// Undo and redo for what is done outside the editor: jumpers, sockets, devices, cards and files.

/** Undoes a change, and returns the function that redoes it. */
export type Undo = () => Undo | Promise<Undo>;

interface Step {
  /** As in "Undo jumper 4-10". */
  label: string;
  undo: Undo;
}

const MOST_STEPS = 100;

export class UndoHistory {
  readonly done: Step[] = [];
  readonly undone: Step[] = [];

  add(label: string, undo: Undo): void {
    if (this.done.push({ label, undo }) > MOST_STEPS) this.done.shift();
    this.undone.length = 0;
  }

  /** Returns the label of the step, if there was one. */
  async take(way: 'undo' | 'redo'): Promise<string | undefined> {
    const [from, to] = way === 'undo' ? [this.done, this.undone] : [this.undone, this.done];
    const step = from.pop();
    if (step) to.push({ label: step.label, undo: await step.undo() });
    return step?.label;
  }
}
