// Downloads and compiles the engines.

import { EngineError } from '../lib/errors.js';
import { discard, peek } from '../lib/streams.js';

const WASM = { headers: { 'Content-Type': 'application/wasm' } };
const WASM_START = 0x00;
const GZIP_START = 0x1f;
const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])$/;

/** @type {Map<string, Promise<WebAssembly.Module>>} */
const modules = new Map();

/** Whether the last engine came from its .gz. */
let gzipped = false;

/**
 * Returns the named engine, which is downloaded and compiled once however many
 * workers run it. A failure is not remembered.
 * @param {string} name
 * @returns {Promise<WebAssembly.Module>}
 */
export function compile(name) {
  let module = modules.get(name);
  if (!module) {
    module = download(new URL(`../wasm/${name}.wasm`, import.meta.url)).catch((error) => {
      modules.delete(name);
      throw new EngineError(`Copse could not load its engine, ${name}.wasm: ${error.message}`, { retryable: true });
    });
    modules.set(name, module);
  }
  return module;
}

/** Reports whether the engines come from their .gz files, because the host does not compress. */
export async function enginesComeGzipped() {
  await compile('viewer');
  return gzipped;
}

/** @param {URL} url */
async function download(url) {
  const response = await fetchSmallest(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Compiling during the download needs a media type that not every host sends.
  const typed = response.headers.get('Content-Type') === WASM.headers['Content-Type'];
  return WebAssembly.compileStreaming(typed ? response : new Response(response.body, WASM));
}

/**
 * Fetches an engine, or else the .gz that `copse site` writes beside it, which is a quarter of the size.
 * The engine itself is tried first, since browsers keep compiled code only for a response of their own.
 * @param {URL} url
 */
async function fetchSmallest(url) {
  if (!gzipped) {
    const request = new AbortController();
    const response = await fetch(url, { signal: request.signal });
    if (!response.ok || isCheap(response)) return response;
    request.abort();
  }
  const inflated = await fetchInflated(`${url}.gz`).catch(() => undefined);
  gzipped = Boolean(inflated);
  return inflated ?? fetch(url);
}

/**
 * Reports whether nothing is gained by looking for a smaller form of a response.
 * @param {Response} response
 */
function isCheap({ headers, url }) {
  const stored = navigator.serviceWorker?.controller?.scriptURL.startsWith(new URL('../sw.js', import.meta.url).href);
  // `copse serve` could compress, and chooses not to for its own computer.
  const local = LOOPBACK.test(new URL(url).hostname) && headers.get('Vary') === 'Accept-Encoding';
  return headers.has('Content-Encoding') || stored || local;
}

/**
 * @param {string} address of a .gz
 * @returns {Promise<Response | undefined>} undefined if the host has none
 */
async function fetchInflated(address) {
  const { ok, body } = await fetch(address);
  if (!ok || !body) return undefined;
  const [start, stream] = await peek(body, 1);
  if (start[0] === GZIP_START) return new Response(stream.pipeThrough(new DecompressionStream('gzip')), WASM);
  // Some hosts label a .gz as encoded, and the browser has then inflated it. Others answer any address with a web page.
  if (start[0] === WASM_START) return new Response(stream, WASM);
  discard(stream);
  return undefined;
}
