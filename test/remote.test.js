// Reading from hosts that are slow or sparing, with a made-up fetch and clock.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { Resource, retrying } from '../web/engine/http.js';
import { RemoteSource } from '../web/engine/remote.js';
import { resumable } from '../web/engine/resume.js';
import { fetchDocument } from '../web/engine/url.js';

const ADDRESS = new URL('https://example.org/books.copse');

globalThis.navigator ??= { onLine: true }; // Node 20 has none

/** A file whose header gives its length, as a blob's does, and an empty tail. */
const FILE = Uint8Array.from({ length: 100_000 }, (_, i) => i % 251);
new BigUint64Array(FILE.buffer, 16, 2).fill(BigInt(FILE.length));

const settle = () => new Promise(setImmediate);
const sleep = (seconds) => new Promise((resolve) => setTimeout(resolve, seconds * 1000));
const bytesOf = async (stream) => new Uint8Array(await new Response(stream).arrayBuffer());

/** Runs a promise to its end on a clock that jumps ahead whenever all is idle. */
async function withoutWaiting(t, start) {
  t.mock.timers.enable({ apis: ['setTimeout', 'Date'] });
  t.mock.method(performance, 'now', () => Date.now());
  const running = start();
  let ended = false;
  running.catch(() => {}).then(() => (ended = true));
  for (await settle(); !ended; await settle()) t.mock.timers.tick(500);
  return running;
}

/** Makes fetch send its headers after the first pause, and then one byte after each other, in seconds. */
function slowHost(t, [first, ...pauses]) {
  return t.mock.method(globalThis, 'fetch', async (url, { signal }) => {
    const aborted = new Promise((_, reject) => signal.addEventListener('abort', reject));
    await Promise.race([sleep(first), aborted]);
    const left = [...pauses];
    async function pull(stream) {
      if (left.length === 0) return stream.close();
      await Promise.race([sleep(left.shift()), aborted]);
      stream.enqueue(Uint8Array.of(7));
    }
    return new Response(new ReadableStream({ pull }));
  }).mock;
}

/** Makes fetch send at most limit bytes of any range of file. */
function sparingHost(t, file, limit) {
  return t.mock.method(globalThis, 'fetch', async (url, { headers }) => {
    const [start, last] = headers.Range.match(/\d+/g).map(Number);
    const part = file.slice(start, Math.min(last + 1, start + limit));
    return new Response(part, { status: part.length ? 206 : 416, headers: { 'Content-Length': part.length, ETag: '"one"' } });
  }).mock;
}

const download = () => retrying(async () => bytesOf((await new Resource(ADDRESS).get({})).body));

for (const [part, pauses] of Object.entries({ headers: [50, 0, 0], 'first byte': [0, 50, 0] })) {
  test(`a host may take 50 s to its ${part}`, async (t) => {
    const fetches = slowHost(t, pauses);
    assert.deepEqual(await withoutWaiting(t, download), Uint8Array.of(7, 7));
    assert.equal(fetches.callCount(), 1);
  });
}

test('a host that never starts is given one minute, once', async (t) => {
  const fetches = slowHost(t, [999]);
  await assert.rejects(withoutWaiting(t, download), { message: 'example.org sent nothing for 60 seconds.', retryable: true });
  assert.equal(fetches.callCount(), 1);
});

test('a reply that stalls halfway is tried three times', async (t) => {
  const fetches = slowHost(t, [0, 0, 12]);
  await assert.rejects(withoutWaiting(t, download), { message: 'example.org stopped responding.', retryable: true });
  assert.equal(fetches.callCount(), 3);
});

const readRange = (range) => new RemoteSource(new Resource(ADDRESS), FILE.subarray(0, 4096)).read([range]);

test('a range that comes in short parts is put together', async (t) => {
  sparingHost(t, FILE, 7001);
  assert.deepEqual(await readRange([10_000, 90_000]), [FILE.slice(10_000)]);
});

test('a blob whose start comes short is still read by ranges', async (t) => {
  const blob = Uint8Array.from(FILE);
  blob.set(Buffer.from('\x89COPSE\r\n', 'latin1'));
  sparingHost(t, blob, 7001);
  const source = await fetchDocument(ADDRESS, {});
  assert.deepEqual(await source.read([[0, 20_000]]), [blob.slice(0, 20_000)]);
});

test('a file that really ends early is called cut short', async (t) => {
  sparingHost(t, FILE.subarray(0, 50_000), 7001);
  await assert.rejects(withoutWaiting(t, () => readRange([10_000, 90_000])), /cut short/);
});

/** Returns a download that the host said was of size bytes, and that breaks off after 1,000. */
async function brokenDownload(t, size) {
  const parts = [FILE.slice(0, 1000)];
  const body = new ReadableStream({ pull: (stream) => (parts.length ? stream.enqueue(parts.pop()) : stream.error()) }, { highWaterMark: 0 });
  t.mock.method(globalThis, 'fetch', async () => new Response(body, { headers: { 'Content-Length': size, ETag: '"one"' } }));
  const resource = new Resource(ADDRESS);
  return resumable(resource, await resource.get({}));
}

test('a broken download is resumed in short parts', async (t) => {
  const stream = await brokenDownload(t, FILE.length);
  sparingHost(t, FILE, 7001);
  assert.deepEqual(await bytesOf(stream), FILE);
});

test('a download is not resumed to the length of its gzipped form', async (t) => {
  const stream = await brokenDownload(t, 30_000);
  sparingHost(t, FILE, 7001);
  await assert.rejects(bytesOf(stream), /The connection to example.org failed/);
});
