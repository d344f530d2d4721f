/**
 * Keeps at most one request under way. Wishes that come meanwhile add up to one more, so that fast
 * scrolling or a held key builds no queue.
 */
export class Coalescer {
  /** Whether work is under way, or about to be. */
  busy = false;
  /** Whether stop() has been called. Work should then ignore its answer. */
  stopped = false;

  #wanted = false;
  #work;
  #onIdle;

  /**
   * @param {() => Promise<unknown>} work reads the latest state itself, and handles its own errors
   * @param {() => void} [onIdle] is called when there is no more to do
   */
  constructor(work, onIdle) {
    this.#work = work;
    this.#onIdle = onIdle;
  }

  /** Has the work done once more. Wishes that come together, before the next microtask, count as one. */
  request = () => {
    this.#wanted = true;
    if (this.busy) return;
    this.busy = true;
    queueMicrotask(() => this.#run());
  };

  /** Forgets the wishes so far. */
  drop() {
    this.#wanted = false;
  }

  /** Starts no more work, for good. */
  stop() {
    this.stopped = true;
  }

  async #run() {
    try {
      while (this.#wanted && !this.stopped) {
        this.#wanted = false;
        await this.#work();
      }
    } finally {
      this.busy = false;
      if (!this.stopped) this.#onIdle?.();
    }
  }
}
