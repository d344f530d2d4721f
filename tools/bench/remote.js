// What the first rows of a remote blob cost, read from the server's own log.

import path from 'node:path';

import { GB, MB } from './inputs.js';
import { startNginx } from './nginx.js';
import { withTab } from './tab.js';
import { bytes, capped, round } from './table.js';

/** @import { Request } from './nginx.js' */

/** On loopback a round trip is too short to see, so the browser holds back every reply for this long. */
const LATENCY_MS = 150;

/**
 * Returns the length of the longest chain in which each request could have waited for the one before.
 * @param {Request[]} requests in the order in which they began
 */
function roundTrips(requests) {
  let [count, last] = [0, -Infinity];
  for (const { began } of requests) {
    // The log's clock and the browser's timer are each a little loose.
    if (began - last >= 0.8 * LATENCY_MS) [count, last] = [count + 1, began];
  }
  return count;
}

const total = (requests) => requests.reduce((sum, request) => sum + request.bytes, 0);

/** Follows a link in a browser that has never seen the page, until the first rows have their labels and their values. */
function visit(inputs, nginx, blob) {
  return withTab(inputs, async (tab) => {
    await tab.devtools.send('Network.enable', { maxTotalBufferSize: 1 });
    await tab.devtools.send('Network.emulateNetworkConditions', { offline: false, latency: LATENCY_MS, downloadThroughput: -1, uploadThroughput: -1 });
    nginx.takeRequests();
    await tab.page.goto(`${nginx.pageOrigin}/?url=${nginx.blobOrigin}/${path.basename(blob.path)}`);
    const shown = (await tab.waitFor('fullyIn')).fullyIn + (await tab.page.evaluate(() => performance.timeOrigin));

    const requests = nginx.takeRequests().filter(({ began }) => began < shown);
    const ofBlob = requests.filter(({ origin }) => origin === nginx.blobOrigin);
    const ofPage = requests.filter(({ origin }) => origin === nginx.pageOrigin);
    return {
      trips: roundTrips(ofBlob),
      requests: ofBlob.length,
      read: total(ofBlob),
      engine: total(ofPage.filter((request) => /^\/(wasm|engine)\//.test(request.path))),
      page: total(ofPage),
    };
  });
}

/** The end of a line whose target is a share of its peer. */
function share(part, whole, percent) {
  return { ours: bytes(part), ratio: `${round((100 * part) / whole)}%`, target: `under ${percent}%`, met: 100 * part < percent * whole };
}

/** @param {import('./main.js').Bench} bench */
export async function* remote({ inputs, shapes, repeat }) {
  const nginx = await startNginx(inputs.cache);
  try {
    const mame = await inputs.blob(inputs.real('mame-all'));
    const { read, engine, page } = await repeat(() => visit(inputs, nginx, mame));
    yield { what: 'Bytes for the first rows, mame-all', peer: `its blob: ${bytes(mame.size)}`, ...share(read, mame.size, 10) };
    yield { what: 'Engine download before those rows, gzipped', ...capped(engine, 2.2 * MB) };
    yield { what: 'The same, with the rest of the page', ours: bytes(page) };

    for (const shape of shapes) {
      const xml = await inputs.generated(shape, GB);
      const blob = await inputs.blob(xml);
      const { trips, requests, read } = await repeat(() => visit(inputs, nginx, blob));
      const name = `${bytes(xml.size)} ${shape}`;
      yield { what: `Round trips for the first rows, ${name}`, ours: `${trips} (${requests} requests)`, target: 'at most 4', met: trips <= 4 };
      yield { what: `Bytes for the first rows, ${name}`, peer: `its XML: ${bytes(xml.size)}`, ...share(read, xml.size, 0.5) };
    }
  } finally {
    await nginx.stop();
  }
}
