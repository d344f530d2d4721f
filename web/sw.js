// The service worker, which keeps one version of the page for use with no network.
//
// A tab gets all of its files from one version, because a worker never changes
// version: it is registered as sw.js?version=V, stores only files whose hashes
// are V's, and when the server has moved on, it unregisters. Tabs that are open
// keep it, and the new page loads from the network and registers its own.
//
// The browser offers it every request under its folder, where there may also be
// documents, other pages, or by now another site. It answers only for the page's
// own files, and gives its copies only to the page.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

const SCOPE = worker.registration.scope;
const SETTINGS = new URL(location.href).searchParams;
const VERSION = SETTINGS.get('version');
const CACHE_PREFIX = `copse ${SCOPE} `;
const CACHE = CACHE_PREFIX + VERSION;

/** @type {string[]} the page's files, which internal/site writes in here */
const NAMES = [/* names */];
const FILES = new Set(NAMES.map((name) => new URL(name, SCOPE).href));

/** A network that is slower than this to name the current version counts as none. */
const PATIENCE_MS = 2000;

/** @type {Set<string>} the ids of the tabs that show some other page, and of their workers */
const strangers = new Set();
/** The browser stops an idle worker, so each start finds those that are open already. */
const strangersFound = tabs().then((open) => open.forEach(({ id, url }) => isPage(url) || strangers.add(id)));

worker.addEventListener('install', (event) => event.waitUntil(storeFiles()));

worker.addEventListener('activate', (event) => event.waitUntil(takeOver()));

// A request that is not the page's must be left alone, and not merely passed on to the network:
// Firefox ends a download that a worker passes on when it stops the worker, after 30 seconds.
worker.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.mode !== 'navigate') {
    if (request.method === 'GET' && FILES.has(addressOf(request.url))) event.respondWith(storedOrFetched(event));
  } else if (request.method === 'GET' && isPage(request.url)) {
    event.respondWith(navigate(request));
  } else {
    noteStranger(event);
    event.waitUntil(retireIfReplaced());
  }
});

/** @param {string} url */
function addressOf(url) {
  return url.split(/[?#]/)[0];
}

/** @param {string} url */
function isPage(url) {
  return [SCOPE, `${SCOPE}index.html`].includes(addressOf(url));
}

/** @param {FetchEvent} event a request that may start a tab or a worker */
function noteStranger({ resultingClientId }) {
  if (resultingClientId) strangers.add(resultingClientId);
}

/**
 * Rejects if the server cannot be reached or is failing. If it has no release, it now serves some other site.
 * @param {AbortSignal} [signal]
 * @returns {Promise<{version?: string, files?: Record<string, string>}>} files maps names to hashes
 */
async function currentRelease(signal) {
  const ask = (/** @type {string} */ address) => fetch(address, { cache: 'no-cache', signal });
  const response = await ask('offline.json');
  // Another site may answer 500 for any address that it does not know, and work all the same.
  if (response.status >= 500 && (await ask(SCOPE)).status >= 500) throw new Error(`The server answered ${response.status}.`);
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
  // Nothing is stored until all of them have come.
  const fetched = await Promise.all(Object.entries(files).map(([name, hash]) => fetchFile(name, hash)));
  const cache = await caches.open(CACHE);
  await Promise.all(fetched.map(({ address, response }) => cache.put(address, response)));
}

/**
 * Fetches one of the page's files past the browser's own cache, and rejects unless it has the given hash.
 * @param {string} name
 * @param {string} hash in the form of Subresource Integrity
 */
async function fetchFile(name, hash) {
  // Many hosts redirect index.html, and a redirected response may not answer a navigation.
  const address = name === 'index.html' ? SCOPE : name;
  const inflated = SETTINGS.has('gzip') && name.endsWith('.wasm') ? await inflateEngine(name, hash) : undefined;
  const response = inflated ?? (await fetch(address, { integrity: hash, cache: 'no-cache' }));
  if (!response.ok) throw new Error(`The server answered ${response.status} for ${name}.`);
  return { address, response };
}

/**
 * Returns an engine from its .gz, if that is sound. The page has found that this host does not compress.
 * @param {string} name
 * @param {string} hash
 */
async function inflateEngine(name, hash) {
  const file = await (await fetch(`${name}.gz`, { cache: 'no-cache' })).blob();
  // If the host labels a .gz as encoded, the browser has inflated it already.
  const inflating = new Response(file.stream().pipeThrough(new DecompressionStream('gzip')));
  const bytes = await inflating.arrayBuffer().catch(() => file.arrayBuffer());
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  if (hash !== `sha256-${btoa(String.fromCharCode(...digest))}`) return undefined;
  return new Response(bytes, { headers: { 'Content-Type': 'application/wasm' } });
}

/** Takes over the tab that registered this worker. With other tabs open, or a newer release out, it cannot be told apart. */
async function takeOver() {
  const release = await releaseIfReachable();
  const open = await tabs();
  if (open.length > 1 || !open.every(({ url }) => isPage(url)) || (release && release.version !== VERSION)) return;
  await worker.clients.claim();
  await deleteOtherVersions();
}

/** @param {Request} request */
async function navigate(request) {
  const release = await releaseIfReachable();
  const page = await caches.match(SCOPE, { cacheName: CACHE, ignoreVary: true });
  if (page && (!release || release.version === VERSION)) {
    if (!(await isPageOpen())) await deleteOtherVersions();
    return page;
  }
  // The browser's own cache may hold old files that their host let it keep. Fetching the new ones replaces them.
  await Promise.allSettled(Object.entries(release?.files ?? {}).map(([name, hash]) => fetchFile(name, hash)));
  await retire();
  return Response.redirect(request.url);
}

/** @param {FetchEvent} event */
async function storedOrFetched(event) {
  const { request, clientId } = event;
  await strangersFound;
  if (strangers.has(clientId)) {
    noteStranger(event);
    return fetch(request);
  }
  return (await caches.match(addressOf(request.url), { cacheName: CACHE, ignoreVary: true })) ?? fetch(request);
}

async function retireIfReplaced() {
  const release = await releaseIfReachable();
  if (release && !release.version) await retire();
}

async function retire() {
  await worker.registration.unregister();
  if (!(await isPageOpen())) await caches.delete(CACHE);
}

async function tabs() {
  const windows = await worker.clients.matchAll({ type: 'window', includeUncontrolled: true });
  return windows.filter(({ url }) => url.startsWith(SCOPE));
}

async function isPageOpen() {
  return (await tabs()).some(({ url }) => isPage(url));
}

async function deleteOtherVersions() {
  if (worker.registration.installing || worker.registration.waiting) return; // One of them is the next.
  for (const name of await caches.keys()) {
    if (name.startsWith(CACHE_PREFIX) && name !== CACHE) await caches.delete(name);
  }
}
