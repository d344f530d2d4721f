// Installs the service worker, ../sw.js.

import { enginesComeGzipped } from '../workers/wasm.js';

/**
 * Stores the page for use with no network. That downloads all of it, so call
 * this once the user has something to look at.
 */
export async function keepOffline() {
  try {
    if (!navigator.serviceWorker || navigator.serviceWorker.controller) return;
    const response = await fetch(new URL('../offline.json', import.meta.url), { cache: 'no-cache' });
    const { version } = await response.json();
    // A page that is served from its source folder has no version.
    if (!version) return;
    const query = `version=${version}${(await enginesComeGzipped()) ? '&gzip' : ''}`;
    await navigator.serviceWorker.register(new URL(`../sw.js?${query}`, import.meta.url));
  } catch {
    // Browsers refuse in some frames and private windows. The page works as well while it has a network.
  }
}
