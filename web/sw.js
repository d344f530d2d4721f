// The service worker, which keeps one version of the page for use with no network.
//
// A tab gets all of its files from one version, because a worker never changes
// version: it is registered as sw.js?version=V, stores only files whose hashes
// are V's, and when the server has moved on, it unregisters. Tabs that are open
// keep it, and the new page loads from the network and registers its own.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

const SCOPE = worker.registration.scope;
const VERSION = new URL(location.href).searchParams.get('version');
const CACHE_PREFIX = `copse ${SCOPE} `;
const CACHE = CACHE_PREFIX + VERSION;

/** A network that is slower than this to name the current version counts as none. */
const PATIENCE_MS = 2000;

worker.addEventListener('install', (event) => event.waitUntil(storeFiles()));

worker.addEventListener('activate', (event) => event.waitUntil(takeOver()));

worker.addEventListener('fetch', (event) => {
  const { request } = event;
  const address = request.url.split(/[?#]/)[0];
  // Blobs go to the network untouched. The page asks for a range of an XML sample too, not knowing what it is.
  const isBlob = address.endsWith('.copse') || (request.headers.has('Range') && !address.endsWith('.xml'));
  if (request.method !== 'GET' || !address.startsWith(SCOPE) || isBlob) return;

  if (request.mode !== 'navigate') {
    event.respondWith(storedOrFetched(address, request));
  } else if (address === SCOPE || address === `${SCOPE}index.html`) {
    event.respondWith(navigate(request));
  }
});

/**
 * Rejects if the server cannot be reached or is failing. If it has no release, it now serves some other site.
 * @param {AbortSignal} [signal]
 * @returns {Promise<{version?: string, files?: Record<string, string>}>} files maps names to hashes
 */
async function currentRelease(signal) {
  const response = await fetch('offline.json', { cache: 'no-cache', signal });
  if (response.status >= 500) throw new Error(`The server answered ${response.status}.`);
  const text = await response.text();
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

function releaseIfReachable() {
  return currentRelease(AbortSignal.timeout(PATIENCE_MS)).catch(() => undefined);
}

async function storeFiles() {
  const { version, files = {} } = await currentRelease();
  if (version !== VERSION) throw new Error('The server has moved on to another version.');
  await (await caches.open(CACHE)).addAll(requestsFor(files)); // It stores all of them or none.
}

/** @param {Record<string, string>} files */
function requestsFor(files) {
  return Object.entries(files).map(([name, integrity]) => {
    // Many hosts redirect index.html, and a redirected response may not answer a navigation.
    return new Request(name === 'index.html' ? SCOPE : name, { integrity, cache: 'no-cache' });
  });
}

/** Takes over the tab that registered this worker. With other tabs open, or a newer release out, it cannot be told apart. */
async function takeOver() {
  const release = await releaseIfReachable();
  if ((await countTabs()) > 1 || (release && release.version !== VERSION)) return;
  await worker.clients.claim();
  await deleteOtherVersions();
}

/** @param {Request} request */
async function navigate(request) {
  const release = await releaseIfReachable();
  const page = await caches.match(SCOPE, { cacheName: CACHE, ignoreVary: true });
  const alone = (await countTabs()) === 0;
  if (page && (!release || release.version === VERSION)) {
    if (alone) await deleteOtherVersions();
    return page;
  }
  // The browser's own cache may hold old files that their host let it keep. Fetching the new ones replaces them.
  await Promise.allSettled(requestsFor(release?.files ?? {}).map(async (file) => (await fetch(file)).arrayBuffer()));
  await worker.registration.unregister();
  if (alone) await caches.delete(CACHE);
  return Response.redirect(request.url);
}

/**
 * @param {string} address
 * @param {Request} request
 */
async function storedOrFetched(address, request) {
  return (await caches.match(address, { cacheName: CACHE, ignoreVary: true })) ?? fetch(request);
}

async function countTabs() {
  const windows = await worker.clients.matchAll({ type: 'window', includeUncontrolled: true });
  return windows.filter(({ url }) => url.startsWith(SCOPE)).length;
}

async function deleteOtherVersions() {
  if (worker.registration.installing || worker.registration.waiting) return; // One of them is the next.
  for (const name of await caches.keys()) {
    if (name.startsWith(CACHE_PREFIX) && name !== CACHE) await caches.delete(name);
  }
}
