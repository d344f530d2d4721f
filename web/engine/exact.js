// A document's own text. A small file is packed at once, and indexed only if that text is wanted.

/** @import { Session } from './session.js' */

/** @type {WeakMap<Session, (() => Promise<Session | null>) | undefined>} */
const packedHere = new WeakMap();

/**
 * Notes that the page has packed a document from its text.
 * @param {Session} session
 * @param {() => Promise<Session | null>} [openInPlace] gives the same answer each time: null if the file is not plain
 */
export function notePacked(session, openInPlace) {
  packedHere.set(session, openInPlace);
}

/**
 * Reports whether a document came as text, and so can be read again in another way.
 * @param {Session} session
 */
export function cameAsText(session) {
  return session.info.fileBytes > 0 || packedHere.has(session);
}

/**
 * Returns a session with the same nodes that reads the file itself, or else the one given.
 * Its text is exact if `info.fileBytes` is set. It lasts as long as the one given.
 * @param {Session} session
 */
export async function exactSession(session) {
  return (await packedHere.get(session)?.()) ?? session;
}
