// What the page's views use of the engine. Other pages use ../copse.js.

import { Client } from './client.js';

export { nameOfAll } from './folder.js';
export { keepOffline } from './offline.js';
export { openDocument, prepareToPack } from './open.js';
export { saveBlob, saveStream } from './save.js';
export { Session } from './session.js';
export { listRecent, removeRecent } from './storage.js';
export { warmUp } from './engine.js';

/**
 * Returns a client of an engine that has no document. It starts no worker until it is used.
 * @template {keyof import('./protocol.js').Engines} Name
 * @param {Name} engine
 * @returns {Client<import('./protocol.js').CallsOf<Name>>}
 */
export function standalone(engine) {
  return new Client(() => engine);
}
