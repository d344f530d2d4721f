// The searches made in this browser.

import { preference } from '../ui/preference.js';

/** @typedef {Pick<import('./find.js').Query, 'text' | 'expression' | 'matchCase' | 'ignoreAccents' | 'regexp'>} Typed */

const MAX_SEARCHES = 10;
const MAX_LENGTH = 2000;

/** The latest comes first. */
export const pastSearches = preference('searches', /** @type {Typed[]} */ ([]));

/** @param {Typed} search */
export function rememberSearch({ text, expression, matchCase, ignoreAccents, regexp }) {
  if (text === '' || text.length > MAX_LENGTH) return;
  const others = pastSearches.get().filter((past) => past.text !== text);
  pastSearches.set([{ text, expression, matchCase, ignoreAccents, regexp }, ...others].slice(0, MAX_SEARCHES));
}
