// Highlights a text search's matches wherever names and values are drawn.

import { highlight } from '../state.js';

/** @import { Session } from '../engine/session.js' */
/** @import { Highlighter } from '../state.js' */
/** @import { Query } from './find.js' */

/** Far more texts than a screen shows. */
const CACHED_TEXTS = 5000;

/**
 * Sets `highlight` for a query until the signal aborts.
 * @param {Session} session
 * @param {Query} query
 * @param {AbortSignal} signal
 */
export function markMatches(session, query, signal) {
  if (query.expression) return;
  highlight.set(query.regexp ? engineHighlighter(session, query, signal) : wordsHighlighter(query));
  signal.addEventListener('abort', () => highlight.set(null));
}

/**
 * The flags i and u together fold case as the engine does.
 * @param {Query} query
 * @returns {Highlighter}
 */
function wordsHighlighter({ text: words, matchCase }) {
  const pattern = new RegExp(words.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'), matchCase ? 'gu' : 'giu');
  return (text) => Array.from(text.matchAll(pattern), (match) => [match.index, match.index + match[0].length]);
}

/**
 * JavaScript's regular expressions have another syntax than the engine's, and can backtrack for ever. So
 * this highlighter answers from a cache, asks the engine for what it lacks, and then has the rows drawn again.
 * @param {Session} session
 * @param {Query} query
 * @param {AbortSignal} signal
 * @returns {Highlighter}
 */
function engineHighlighter(session, query, signal) {
  /** @type {Map<string, [number, number][]>} */
  const cache = new Map();
  /** @type {string[]} */
  const wanted = [];

  /** @param {string} text */
  function lookUp(text) {
    if (!cache.has(text)) {
      if (cache.size >= CACHED_TEXTS) cache.clear();
      cache.set(text, []);
      if (wanted.push(text) === 1) queueMicrotask(ask);
    }
    return cache.get(text) ?? [];
  }

  async function ask() {
    const texts = wanted.splice(0);
    // Rows do without their marks if this fails: the search itself reports what is wrong.
    /** @type {[number, number][][]} */
    const answers = await session.call('matches', { query, texts }).catch(() => []);
    answers.forEach((ranges, i) => cache.set(texts[i], ranges));
    if (!signal.aborted && answers.some((ranges) => ranges.length > 0)) highlight.set((text) => lookUp(text));
  }

  return lookUp;
}
