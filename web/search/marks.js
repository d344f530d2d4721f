// Highlights a text search's matches wherever names and values are drawn.

import { highlight, sought } from '../state.js';

/** @import { Session } from '../engine/session.js' */
/** @import { Highlighter } from '../state.js' */
/** @import { Query } from './find.js' */
/** @typedef {import('../engine/calls.js').ViewerCalls['matches']['result'][number]} Matches */

/** Far more texts than a screen shows. */
const CACHED_TEXTS = 5000;

/** How many nodes after its hit a match is taken to reach, if it spans several names and values. */
const REACH = 16;

/**
 * Sets `highlight` and `sought` for a query until the signal aborts. Only the engine knows which texts count as equal,
 * so the highlighter answers from a cache, asks the engine for what it lacks, and then has the rows drawn again.
 * @param {Session} session
 * @param {Query} query
 * @param {() => import('./hits.js').HitSet} hits those found so far
 * @param {AbortSignal} signal
 * @returns {() => void} draws the marks again, as new hits require
 */
export function markMatches(session, query, hits, signal) {
  if (query.expression) return () => {};
  /** @type {Map<string, Matches>} */
  const cache = new Map();
  /** @type {string[]} */
  const wanted = [];

  /** @type {Highlighter} */
  function lookUp(text, node) {
    if (!cache.has(text)) {
      if (cache.size >= CACHED_TEXTS) cache.clear();
      cache.set(text, {});
      if (wanted.push(text) === 1) queueMicrotask(ask);
    }
    const { whole, fragments } = cache.get(text) ?? {};
    return whole ?? (fragments && node !== undefined && followsHit(node) ? fragments : []);
  }

  /** @param {number} node */
  function followsHit(node) {
    return Array.from({ length: Math.min(REACH, node) }, (_, back) => node - back).some((near) => hits().has(near));
  }

  async function ask() {
    const texts = wanted.splice(0);
    // Rows do without their marks if this fails: the search itself reports what is wrong.
    /** @type {Matches[]} */
    const answers = await session.call('matches', { query, texts }).catch(() => []);
    answers.forEach((matches, i) => cache.set(texts[i], matches));
    if (answers.some(({ whole, fragments }) => whole ?? fragments)) redraw();
  }

  function redraw() {
    if (!signal.aborted) highlight.set((text, node) => lookUp(text, node));
  }

  sought.set({ query, hasHit: (first, last) => (first === last ? hits().has(first) : hits().rank(last + 1) > hits().rank(first)) });
  redraw();
  signal.addEventListener('abort', () => {
    sought.set(null);
    highlight.set(null);
  });
  return redraw;
}
