// Where the user was in each of the recent documents.

import { preference } from '../ui/preference.js';

/**
 * @typedef {object} Bookmark
 * @property {number | null} selected
 * @property {import('../tree/pager.js').SavedPlace} place
 * @property {string | null} table
 * @property {number} [nodes] of the whole document that these were taken from
 */

const MAX_BOOKMARKS = 20;

/** By id in storage, the latest first. */
const bookmarks = preference('bookmarks', /** @type {[string, Bookmark][]} */ ([]));

/** @param {string} id */
export function findBookmark(id) {
  return new Map(bookmarks.get()).get(id);
}

/**
 * @param {string} id
 * @param {Bookmark | undefined} bookmark undefined forgets it
 */
export function setBookmark(id, bookmark) {
  const others = bookmarks.get().filter(([other]) => other !== id);
  bookmarks.set(bookmark ? [[id, bookmark], ...others.slice(0, MAX_BOOKMARKS - 1)] : others);
}
