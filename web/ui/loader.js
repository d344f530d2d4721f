import { Coalescer } from '../lib/coalescer.js';

/**
 * Holds the items near the part of a virtual list that is in view.
 * @template Item
 */
export class Loader {
  /** @type {Map<number, Item>} */
  #items = new Map();
  #from = 0;
  #to = 0;
  #source;

  /**
   * @param {object} source
   * @param {number} source.count
   * @param {(from: number, to: number) => Promise<Item[]>} source.fetch
   * @param {(items: Item[]) => void} source.onLoad
   * @param {(error: unknown, retry: () => void) => void} source.onError
   */
  constructor(source) {
    this.#source = source;
  }

  /** @param {number} index */
  get(index) {
    return this.#items.get(index);
  }

  /**
   * Says which items are in view.
   * @param {number} from
   * @param {number} to
   */
  want(from, to) {
    this.#from = from;
    this.#to = to;
    this.#loading.request();
  }

  #loading = new Coalescer(async () => {
    const { count, fetch, onLoad, onError } = this.#source;
    let [from, to] = [this.#from, this.#to];
    const margin = to - from;
    while (from < to && this.#items.has(from)) from++;
    while (from < to && this.#items.has(to - 1)) to--;
    if (from === to) return;
    // A view that was scrolled by a few rows will be scrolled further.
    if (from > this.#from) to = Math.min(count, from + margin);
    else if (to < this.#to) from = Math.max(0, to - margin);
    try {
      const items = await fetch(from, to);
      for (const index of this.#items.keys()) if (Math.abs(index - from) > 4 * margin) this.#items.delete(index);
      items.forEach((item, i) => this.#items.set(from + i, item));
      onLoad(items);
    } catch (error) {
      onError(error, this.#loading.request);
    }
  });
}
