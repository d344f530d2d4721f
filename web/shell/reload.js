// Keeps the documents, the place in each and the search across a reload, in the tab's own storage.

import { searching } from '../state.js';
import { attempt } from '../ui/preference.js';
import { active, bookmarkOf, entries } from './documents.js';
import { isFile, newEntry, setBookmark } from './entry.js';

/** @import { Bookmark, Entry } from './entry.js' */

/**
 * @typedef {object} Visit
 * @property {(Pick<Entry, 'id' | 'name' | 'source' | 'url' | 'recent' | 'encoding'> & {bookmark: Bookmark})[]} documents
 * @property {string} [active]
 * @property {ReturnType<typeof searching.get>} search
 */

const KEY = `copse.visit ${location.pathname}`;

/** Puts back the switcher as it was, if the page is loaded again. The address says which document to show. */
export function surviveReloads() {
  // Frames share the storage of their tab, and each would take another's documents.
  if (window !== window.top) return;
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType('navigation'));
  if (['reload', 'back_forward'].includes(navigation?.type)) attempt(() => restore(JSON.parse(sessionStorage.getItem(KEY) ?? '')));
  // A hidden tab may be discarded without another event.
  document.addEventListener('visibilitychange', () => document.hidden && save());
  addEventListener('pagehide', save);
}

function save() {
  const documents = entries.get().map((entry) => {
    const { id, name, source, url, recent, encoding } = entry;
    return { id, name, url, recent, encoding, source: isFile(entry) ? undefined : source, bookmark: bookmarkOf(entry) };
  });
  for (const { recent, bookmark } of documents) if (recent) setBookmark(recent, bookmark);
  /** @param {Visit['documents']} kept */
  const write = (kept) => {
    sessionStorage.setItem(KEY, JSON.stringify({ documents: kept, active: active.get()?.id, search: searching.get() }));
    return true;
  };
  // Pasted text is what may not fit.
  if (!attempt(() => write(documents))) attempt(() => write(documents.filter(({ source }) => !source || 'url' in source)));
}

/** @param {Visit} visit */
function restore(visit) {
  entries.set(visit.documents.map(({ bookmark, ...known }) => newEntry(known, bookmark)));
  const unsubscribe = active.subscribe((entry) => {
    if (!entry) return;
    unsubscribe();
    // The views must first learn of the document, since that ends any search.
    if (entry.id === visit.active) queueMicrotask(() => searching.set(visit.search));
  });
}
