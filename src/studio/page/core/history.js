const MOST_STEPS = 1000;
const MOST_WEIGHT = 1 << 26;
const BURST_MS = 700;

/**
 * Undo and redo, over snapshots that never change.
 * @template T
 */
export class History {
  /** @type {{before: T, after: T}[]} */
  #steps = [];
  #done = 0;
  #typedAt = -Infinity;

  /** @param {(snapshot: T) => number} weigh Its size in memory, roughly. */
  constructor(weigh) {
    this.weigh = weigh;
  }

  get canUndo() {
    return this.#done > 0;
  }

  get canRedo() {
    return this.#done < this.#steps.length;
  }

  /** A burst of typing is one step. @param {T} before @param {T} after @param {boolean} isTyped */
  record(before, after, isTyped) {
    const isInBurst = isTyped && performance.now() - this.#typedAt < BURST_MS;
    this.#typedAt = isTyped ? performance.now() : -Infinity;
    this.#steps.length = this.#done;
    this.#steps.push({ before: (isInBurst && this.#steps.pop()?.before) || before, after });
    const room = Math.min(MOST_STEPS, Math.ceil(MOST_WEIGHT / (1 + this.weigh(after))));
    this.#steps = this.#steps.slice(-room);
    this.#done = this.#steps.length;
  }

  undo() {
    this.#typedAt = -Infinity;
    return this.canUndo ? this.#steps[--this.#done].before : undefined;
  }

  redo() {
    return this.canRedo ? this.#steps[this.#done++].after : undefined;
  }
}
