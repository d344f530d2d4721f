// A preset that is a document. It is opened apart from the user's own, so a slide leaves those alone.

import { openDocument } from '../engine/index.js';

export const SAMPLE = { id: 'sample', title: 'Go syntax trees' };

const ADDRESS = new URL('../samples/go-syntax.copse', import.meta.url);
const CACHE = 'copse-sample';

/** @type {Promise<Blob> | undefined} */
let download;

/** Fetches the sample once, and keeps a copy for use with no network. The service worker keeps no blobs. */
export function fetchSample() {
  download ??= fetchOrRecall().catch((error) => {
    download = undefined;
    throw error;
  });
  return download;
}

export async function openSample() {
  return openDocument(await fetchSample());
}

async function fetchOrRecall() {
  // Browsers refuse storage over plain HTTP, and in some frames and private windows.
  const cache = await globalThis.caches?.open(CACHE).catch(() => undefined);
  try {
    const response = await fetch(ADDRESS);
    if (!response.ok) throw new Error(`The server answered ${response.status}.`);
    const blob = await response.blob();
    await cache?.put(ADDRESS, new Response(blob)).catch(() => {});
    return blob;
  } catch (cause) {
    const kept = await cache?.match(ADDRESS);
    if (kept) return kept.blob();
    throw new Error('The sample of Go syntax trees could not be fetched, and this browser has no copy yet.', { cause });
  }
}
