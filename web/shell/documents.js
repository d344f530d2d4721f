// The open documents: opening, switching and closing.

import { openDocument } from '../engine/index.js';
import { current, painted, selected } from '../state.js';
import { newPlace } from '../tree/pager.js';
import { formatBytes } from '../ui/format.js';
import { clearError, showError, toast } from '../ui/notices.js';
import { Observable, together } from '../ui/observable.js';
import { Progress } from '../ui/progress.js';
import { visibleText } from '../ui/text.js';
import { chooseMember } from './members.js';

/** @typedef {import('../state.js').Session} Session */
/** @typedef {Parameters<typeof openDocument>[0]} Source */

/**
 * A document in the switcher. It has a session only while it is among those last shown.
 * @typedef {object} Entry
 * @property {string} id
 * @property {string} name
 * @property {Source} source
 * @property {string} [url] as the user gave it
 * @property {string} [recent] its id in browser storage
 * @property {Session} [session]
 * @property {number | null} selected
 * @property {import('../tree/pager.js').Place} place
 */

// Each session holds a worker and its caches. Older ones are closed, and reopen from storage.
const MAX_SESSIONS = 4;

export const entries = new Observable(/** @type {Entry[]} */ ([]));
/** The entry on show. It changes together with `current`. */
export const active = new Observable(/** @type {Entry | null} */ (null));
/** The entry that is being read. Its preview may be on show already. */
export const opening = new Observable(/** @type {Entry | null} */ (null));
export const progress = new Progress();

/** The entries that have been on show, the latest first. @type {Entry[]} */
let shown = [];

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
  return known ?? { id: String(Math.random()), name, source, url, recent, selected: null, place: newPlace() };
}

/** @param {string} url */
export function entryForURL(url) {
  return entryFor({ url }, url.replace(/[?#].*/, '').split('/').findLast(Boolean) ?? url);
}

/**
 * Shows the first file that opens. The others wait in the switcher, and are read when chosen.
 * @param {File[]} files
 */
export async function openFiles(files) {
  const added = files.map((file) => entryFor(file, file.name));
  if (added.length > 1) entries.set([...entries.get(), ...added]);
  clearError();
  for (const entry of added) {
    if ((await load(entry)) !== 'failed') return;
  }
}

/**
 * Shows a document, reading it first if need be. Null shows the start screen.
 * @param {Entry | null} entry
 * @param {object} [options]
 * @param {(session: Session) => Promise<() => void>} [options.prepare] runs once the whole document is in,
 *   and gives what to do in the instant it is shown. There is then no preview.
 */
export async function show(entry, { prepare } = {}) {
  if (!entry || entry.session) return activate(entry);
  if (entry === opening.get()) return;
  clearError();
  await load(entry, prepare);
}

/** Opens the address of the document on show afresh, for when its host has replaced the file. */
export function reopen() {
  const entry = active.get();
  if (!entry?.url) return;
  close(entry);
  show(entryForURL(entry.url));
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
      const session = await openDocument(entry.recent ? { recent: entry.recent } : entry.source, {
        signal,
        onProgress: ({ done, total }) => onProgress({ done, total, detail: amount(done, total) }),
        onPreview: (part) => (prepare || signal.aborted ? part.close() : attach(entry, part)),
        chooseMember: (members) => chooseMember(members, signal),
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
  session.recent.then((id) => (entry.recent = id));
  together(() => {
    entries.set(entries.get().includes(entry) ? [...entries.get()] : [...entries.get(), entry]);
    // A user who has left the preview for another document is not called back.
    if (!preview || entry === active.get()) activate(entry);
    arrive?.();
  });
  preview?.close();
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
    active.set(entry);
    current.set(session);
    selected.set(node !== null && session && node < session.info.nodes ? node : null);
  });
  for (const old of shown.slice(MAX_SESSIONS)) if (old !== opening.get()) release(old);
}

/** @param {Entry} entry */
function release(entry) {
  entry.session?.close();
  entry.session = undefined;
}

/**
 * @param {number} done
 * @param {number} total
 */
function amount(done, total) {
  return total > 0 ? `${formatBytes(done)} of ${formatBytes(total)}` : formatBytes(done);
}
