const PAGE_NODES = 65536;

/** @typedef {{words: Uint32Array, count: number}} Page */

/**
 * A set of nodes in document order. It is a bit vector in which only the pages that hold a hit exist,
 * so even a search that hits every node takes a bit for each.
 */
export class HitSet {
  /** @type {(Page | undefined)[]} */
  #pages = [];

  /** The number of hits. */
  count = 0;

  /** @param {number} node which must not be in the set yet */
  add(node) {
    const page = (this.#pages[Math.floor(node / PAGE_NODES)] ??= { words: new Uint32Array(PAGE_NODES / 32), count: 0 });
    const bit = node % PAGE_NODES;
    page.words[bit >>> 5] |= 1 << (bit & 31);
    page.count++;
    this.count++;
  }

  /** @param {number} node */
  has(node) {
    const bit = node % PAGE_NODES;
    const word = this.#pages[Math.floor(node / PAGE_NODES)]?.words[bit >>> 5] ?? 0;
    return ((word >>> (bit & 31)) & 1) === 1;
  }

  /**
   * Returns the number of hits before a node.
   * @param {number} node
   */
  rank(node) {
    const number = Math.floor(node / PAGE_NODES);
    let rank = 0;
    for (const page of this.#pages.slice(0, number)) rank += page?.count ?? 0;
    const words = this.#pages[number]?.words;
    if (!words) return rank;
    const bit = node % PAGE_NODES;
    for (const word of words.subarray(0, bit >>> 5)) rank += countOnes(word);
    return rank + countOnes(words[bit >>> 5] & ~(-1 << (bit & 31)));
  }

  /**
   * Returns the hit that has `index` hits before it.
   * @param {number} index
   */
  at(index) {
    for (const node of this.from(index)) return node;
    throw new RangeError(`There is no hit ${index} among ${this.count}.`);
  }

  /**
   * Yields the hits in order, leaving out the first `skip`.
   * @param {number} skip
   */
  *from(skip) {
    for (const [number, page] of this.#pages.entries()) {
      if (page && skip < page.count) yield* nodesOf(page.words, number * PAGE_NODES, skip);
      skip = Math.max(0, skip - (page?.count ?? 0));
    }
  }

  [Symbol.iterator]() {
    return this.from(0);
  }
}

/**
 * @param {Uint32Array} words
 * @param {number} first the node of the first bit
 * @param {number} skip
 */
function* nodesOf(words, first, skip) {
  for (let i = 0; i < words.length; i++) {
    for (let word = words[i]; word !== 0; word &= word - 1) {
      if (skip-- <= 0) yield first + 32 * i + 31 - Math.clz32(word & -word);
    }
  }
}

/** @param {number} word */
function countOnes(word) {
  let count = 0;
  for (; word !== 0; word &= word - 1) count++;
  return count;
}
