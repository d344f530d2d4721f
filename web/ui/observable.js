/** Notifications held back by `together`, or null outside it. @type {Set<() => void> | null} */
let held = null;

/**
 * A value that tells its subscribers when it changes.
 * @template T
 */
export class Observable {
  #value;
  /** @type {Set<(value: T) => void>} */
  #listeners = new Set();

  /** @param {T} value */
  constructor(value) {
    this.#value = value;
  }

  get() {
    return this.#value;
  }

  /** @param {T} value */
  set(value) {
    if (Object.is(value, this.#value)) return;
    this.#value = value;
    if (held) held.add(this.#notify);
    else this.#notify();
  }

  /**
   * Calls the listener now and after each change, until the returned function is called.
   * @param {(value: T) => void} listener
   */
  subscribe(listener) {
    this.#listeners.add(listener);
    listener(this.#value);
    return () => void this.#listeners.delete(listener);
  }

  #notify = () => {
    for (const listener of [...this.#listeners]) listener(this.#value);
  };
}

/**
 * Runs a function that sets several observables, so that no subscriber sees only some of the changes.
 * @param {() => void} change
 */
export function together(change) {
  if (held) return change();
  const notifications = (held = new Set());
  try {
    change();
  } finally {
    held = null;
  }
  for (const notify of notifications) notify();
}
