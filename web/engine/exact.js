// A document's own text. A small file is packed at once, and indexed only if that text is wanted.

/** @import { Session } from './session.js' */

/** @type {WeakMap<Session, () => Promise<Session | null>>} */
const openers = new WeakMap();

/**
 * Says how to read a packed document in place after all.
 * @param {Session} session
 * @param {() => Promise<Session | null>} open gives the same answer each time: null if the file is not plain
 */
export function offerExact(session, open) {
  openers.set(session, open);
}

/**
 * Returns a session with the same nodes that reads the file itself, or else the one given.
 * Its text is exact if `info.fileBytes` is set. It lasts as long as the one given.
 * @param {Session} session
 */
export async function exactSession(session) {
  return (await openers.get(session)?.()) ?? session;
}
