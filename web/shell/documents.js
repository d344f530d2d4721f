// The open documents: opening, switching and closing.

import { nameOfAll, openDocument } from '../engine/index.js';
import { current, painted, selected, table } from '../state.js';
import { newPlace, savedPlace } from '../tree/pager.js';
import { formatBytes, plural } from '../ui/format.js';
import { clearError, offer, showError, toast } from '../ui/notices.js';
import { Observable, together } from '../ui/observable.js';
import { Progress } from '../ui/progress.js';
import { visibleText } from '../ui/text.js';
import { findBookmark, isFile, newEntry, setBookmark } from './entry.js';
import { chooseMember } from './members.js';

/** @typedef {import('../state.js').Session} Session */
/** @import { Item } from '../engine/folder.js' */
/** @import { Bookmark, Entry, Source } from './entry.js' */

// Each session holds a worker and its caches. Older ones are closed, and reopen from storage.
const MAX_SESSIONS = 4;

export const entries = new Observable(/** @type {Entry[]} */ ([]));
/** The entry on show. It changes together with `current`. */
export const active = new Observable(/** @type {Entry | null} */ (null));
/** The entry that is being read. Its preview may be on show already. */
export const opening = new Observable(/** @type {Entry | null} */ (null));
/** The entries whose blobs are being written. That goes on when they are closed, so that they reach Recent. */
export const saving = new Observable(/** @type {Entry[]} */ ([]));
export const progress = new Progress();

/** The entries that have been on show, the latest first. @type {Entry[]} */
let shown = [];
/** The request for a file that is on show, if any. @type {{ended: AbortController, take?: (items: Item[]) => void} | undefined} */
let request;
/** The offer to open the last files as one, and their entries. @type {{notice: HTMLElement, added: Entry[]} | undefined} */
let apart;

/**
 * @param {Entry} entry
 * @returns {Bookmark}
 */
export function bookmarkOf(entry) {
  return { selected: entry === active.get() ? selected.get() : entry.selected, place: savedPlace(entry.place), table: entry.table, nodes: entry.nodes };
}

/**
 * Returns the entry for a source: the one in the switcher if there is one, or else a new one.
 * @param {Source} source
 * @param {string} name
 * @returns {Entry}
 */
export function entryFor(source, name) {
  const url = 'url' in source ? source.url : undefined;
  const recent = 'recent' in source ? source.recent : undefined;
  const known = entries.get().find((entry) => (url && entry.url === url) || (recent && entry.recent === recent));
  return known ?? newEntry({ name, source, url, recent }, recent ? findBookmark(recent) : undefined);
}

/** @param {string} url */
export function entryForURL(url) {
  return entryFor({ url }, url.replace(/[?#].*/, '').split('/').findLast(Boolean) ?? url);
}

/**
 * Returns the entry for a file that a link names.
 * @param {string} name
 * @param {number | undefined} nodes
 */
export function entryForName(name, nodes) {
  return entries.get().find((entry) => entry.name === name && entry.nodes === nodes && isFile(entry)) ?? newEntry({ name, nodes });
}

/**
 * Shows the first file that opens. The others wait in the switcher, and are read when chosen.
 * The user may have them all as one instead.
 * @param {File[]} files
 */
export async function openFiles(files) {
  if (request?.take) return request.take(files);
  const added = files.map((file) => entryFor(file, file.name));
  if (added.length > 1) {
    entries.set([...entries.get(), ...added]);
    const run = () => {
      together(() => added.toReversed().forEach(discard));
      openAsOne(files);
    };
    apart?.notice.remove();
    apart = { added, notice: offer(`These ${plural(files.length, 'file')} are separate documents, listed in the toolbar.`, { label: 'Open as one', run }) };
  }
  clearError();
  for (const entry of added) {
    if ((await load(entry)) !== 'failed') return;
  }
}

// The offer lasts while the user is among those files.
active.subscribe((entry) => entry && !apart?.added.includes(entry) && apart?.notice.remove());

/**
 * Shows files and folders as one document.
 * @param {Item[]} items
 */
export function openAsOne(items) {
  if (request?.take) return request.take(items);
  const name = nameOfAll(items);
  return show(entryFor({ items, name }, name));
}

/**
 * Shows a document, reading it first if need be. Null shows the start screen.
 * @param {Entry | null} entry
 * @param {object} [options]
 * @param {(session: Session) => Promise<() => void>} [options.prepare] runs once the whole document is in,
 *   and gives what to do in the instant it is shown. There is then no preview.
 */
export async function show(entry, { prepare } = {}) {
  request?.ended.abort();
  if (!entry || entry.session) return activate(entry);
  if (entry === opening.get()) return;
  clearError();
  if (entry.source || (await locate(entry))) await load(entry, prepare);
}

/**
 * Finds the source of an entry that has none, and reports whether it did. It may have to ask the user.
 * @param {Entry} entry
 */
async function locate(entry) {
  /** @type {NonNullable<typeof request>} */
  const mine = (request = { ended: new AbortController() });
  try {
    const { requestSource } = await import('./request.js');
    const source = await requestSource(entry, (take) => (mine.take = take), mine.ended.signal);
    Object.assign(entry, { source, recent: 'recent' in source ? source.recent : undefined });
    return true;
  } catch (error) {
    showError(error, { title: `Could not open ${entry.name}` });
    if (!mine.ended.signal.aborted) close(entry);
    return false;
  } finally {
    if (request === mine) request = undefined;
  }
}

/** Opens the address of the document on show afresh, for when its host has replaced the file. */
export function reopen() {
  const entry = active.get();
  if (!entry?.url) return;
  close(entry);
  show(entryForURL(entry.url));
}

/**
 * Opens a document afresh, in another encoding.
 * @param {Entry} entry
 * @param {string} encoding
 */
export function recode(entry, encoding) {
  const { name, source, url, sample } = entry;
  discard(entry);
  show(newEntry({ name, source, url, sample, encoding }));
}

/** @param {Entry} entry */
export function close(entry) {
  if (entry === opening.get()) progress.cancel();
  shown = shown.filter((other) => other !== entry);
  together(() => {
    entries.set(entries.get().filter((other) => other !== entry));
    if (entry === active.get()) activate(shown.find((other) => other.session) ?? null);
  });
  release(entry);
}

/**
 * Closes a document, and gives up its blob if that is still being written.
 * @param {Entry} entry
 */
export function discard(entry) {
  saving.set(saving.get().filter((other) => other !== entry));
  close(entry);
}

/**
 * Reads a document, in place of any other that is being read. If it fails, what was on show comes back.
 * @param {Entry} entry
 * @param {(session: Session) => Promise<() => void>} [prepare]
 * @returns {Promise<'opened' | 'cancelled' | 'failed'>}
 */
async function load(entry, prepare) {
  const interrupted = opening.get();
  if (interrupted) toast(`Stopped opening ${visibleText(interrupted.name)}`);
  opening.set(entry);
  try {
    await progress.run(`Opening ${visibleText(entry.name)}`, async ({ signal, onProgress }) => {
      const session = await openDocument(entry.recent ? { recent: entry.recent } : /** @type {Source} */ (entry.source), {
        signal,
        encoding: entry.encoding,
        onProgress: ({ done, total, phase }) => onProgress({ done, total, detail: phase === 'list' ? `${plural(done, 'file')} found` : amount(done, total) }),
        // A preview may end before a place that is known.
        onPreview: (part) => (prepare || entry.nodes || signal.aborted ? part.close() : attach(entry, part)),
        chooseMember: async (members, files) => members.find(({ name }) => entry.name.endsWith(`/${name}`))?.name ?? chooseMember(members, files, signal),
      });
      const arrive = await prepare?.(session);
      if (signal.aborted) session.close();
      signal.throwIfAborted();
      attach(entry, session, arrive);
    });
    return 'opened';
  } catch (error) {
    return abandon(entry, /** @type {Error} */ (error), () => show(entry, { prepare }));
  } finally {
    if (opening.get() === entry) opening.set(null);
  }
}

/**
 * @param {Entry} entry
 * @param {Error & {retryable?: boolean}} error
 * @param {() => unknown} retry
 */
function abandon(entry, error, retry) {
  if (opening.get() === entry) opening.set(null);
  close(entry);
  if (error.name === 'AbortError') return 'cancelled';
  showError(error, { title: `Could not open ${entry.name}`, retry: error.retryable ? retry : undefined });
  return 'failed';
}

/**
 * Gives an entry its preview or its whole document.
 * @param {Entry} entry
 * @param {Session} session
 * @param {() => void} [arrive]
 */
function attach(entry, session, arrive) {
  const preview = entry.session;
  Object.assign(entry, { session, name: session.name });
  if (session.complete) {
    const { nodes } = session.info;
    // The file may have changed since the place was taken.
    if (nodes !== (entry.nodes ?? nodes)) Object.assign(entry, { selected: null, place: newPlace() });
    entry.nodes = nodes;
    void followSaving(entry, session);
  }
  together(() => {
    entries.set([...entries.get()]); // Its name may be new.
    // A user who has left the preview for another document is not called back.
    if (!preview || entry === active.get()) activate(entry);
    arrive?.();
  });
  preview?.close();
}

/**
 * @param {Entry} entry
 * @param {Session} session
 */
async function followSaving(entry, session) {
  if (session.info.fileBytes > 0) saving.set([...saving.get(), entry]);
  entry.recent = await session.recent;
  if (!saving.get().includes(entry)) return;
  saving.set(saving.get().filter((other) => other !== entry));
  if (!shown.slice(0, MAX_SESSIONS).includes(entry)) release(entry);
}

/** @param {Entry | null} entry */
function activate(entry) {
  const session = entry?.session ?? null;
  if (session === current.get()) return;
  const leaving = active.get();
  if (leaving) leaving.selected = selected.get();
  if (entry) shown = [entry, ...shown.filter((other) => other !== entry)];
  const node = entry?.selected ?? null;
  together(() => {
    painted.set(false);
    if (entry && !entries.get().includes(entry)) entries.set([...entries.get(), entry]);
    active.set(entry);
    table.set(entry?.table ?? null);
    current.set(session);
    selected.set(node !== null && session && node < session.info.nodes ? node : null);
  });
  for (const old of shown.slice(MAX_SESSIONS)) if (old !== opening.get()) release(old);
}

/** @param {Entry} entry */
function release(entry) {
  if (saving.get().includes(entry) || !entry.session) return;
  if (entry.recent) setBookmark(entry.recent, bookmarkOf(entry));
  entry.session.close();
  entry.session = undefined;
}

/**
 * @param {number} done
 * @param {number} total
 */
function amount(done, total) {
  return total > 0 ? `${formatBytes(done)} of ${formatBytes(total)}` : formatBytes(done);
}
