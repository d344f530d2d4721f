// Wires the shell to the Tree view. The other views are fetched when first shown: see shell/views.js.

import { keepOffline, prepareToPack, warmUp } from './engine/index.js';
import { active, opening, reopen, saving } from './shell/documents.js';
import { listenForFiles } from './shell/drop.js';
import { findFontsAhead } from './shell/fonts.js';
import { listenForKeys } from './shell/keys.js';
import { followAddress } from './shell/links.js';
import { surviveReloads } from './shell/reload.js';
import { startScreen } from './shell/start.js';
import { mountStatus } from './shell/status.js';
import { mountToolbar } from './shell/toolbar.js';
import { mountAhead, mountViews } from './shell/views.js';
import { painted, view } from './state.js';
import { treePanel } from './tree/index.js';
import { byId } from './ui/dom.js';

surviveReloads();
followAddress();
// A link to a document needs only the viewer, and one to a lesson neither engine.
if (opening.get()) warmUp();
else if (view.get() === 'tree') prepareToPack();
listenForFiles();
listenForKeys();
byId('view-tree').append(startScreen(), treePanel({ opening, reopen, place: () => active.get()?.place }));
mountViews();
mountToolbar();
mountStatus();
if (!opening.get() && view.get() === 'tree') {
  mountAhead();
  setTimeout(findFontsAhead);
}

// Fetching the rest of the page for offline use must not hold up a link's first rows, a file dropped at once, or a search.
const REST_MS = 2000;
/** @type {Promise<void>} */
const atRest = new Promise((resolve) => {
  let timer = 0;
  const wait = () => {
    clearTimeout(timer);
    if (opening.get() || saving.get().length > 0 || (active.get() && !painted.get())) return;
    timer = setTimeout(() => (document.querySelector('#hits [aria-busy=true]') ? wait() : resolve()), REST_MS);
  };
  for (const cause of [opening, saving, painted]) cause.subscribe(wait);
});
atRest.then(keepOffline);
