// What the page knows of a document, whether or not it is open, and where the user was in it.

import { newPlace } from '../tree/pager.js';
import { preference } from '../ui/preference.js';

/** @typedef {import('../engine/open.js').Origin} Source */

/**
 * A document in the switcher. It has a session only while it is among those last shown.
 * @typedef {object} Entry
 * @property {string} id
 * @property {string} name
 * @property {Source} [source] missing if only its name is known, from a link or from before a reload
 * @property {string} [url] as the user gave it
 * @property {string} [recent] its id in browser storage
 * @property {string} [encoding] that the user has chosen for it
 * @property {Uint8Array} [sample] of its bytes, on which that choice was previewed
 * @property {import('../state.js').Session} [session]
 * @property {number | null} selected
 * @property {import('../tree/pager.js').Place} place
 * @property {string | null} table
 * @property {number} [nodes] of the whole document that the place is in, if that is known
 */

/**
 * @typedef {object} Bookmark
 * @property {number | null} selected
 * @property {import('../tree/pager.js').SavedPlace} place
 * @property {string | null} table
 * @property {number} [nodes] of the whole document that these were taken from
 */

/**
 * @param {Pick<Entry, 'name'> & Partial<Entry>} known
 * @param {Bookmark} [bookmark]
 * @returns {Entry}
 */
export function newEntry(known, bookmark) {
  return { id: String(Math.random()), selected: null, table: null, ...bookmark, place: newPlace(bookmark?.place), ...known };
}

/**
 * Reports whether a document came from files, and not from an address or some text.
 * @param {Entry} entry
 */
export function isFile({ source }) {
  return !source || source instanceof Blob || 'items' in source || 'recent' in source;
}

const MAX_BOOKMARKS = 20;

/** Those of the recent documents, by id in storage, the latest first. */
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
