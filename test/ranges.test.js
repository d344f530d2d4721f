import assert from 'node:assert/strict';
import { test } from 'node:test';

import { RangeCache } from '../web/engine/ranges.js';
import { abortable } from '../web/lib/errors.js';

const KB = 1 << 10;
const MB = 1 << 20;

/** Returns the bytes [start, end) of an endless file in which no two chunks are alike. */
function content(start, end) {
  const bytes = new Uint8Array(Math.max(0, end - start));
  for (let i = 0; i < bytes.length; i++) bytes[i] = (start + i) % 251;
  return bytes;
}

function cacheOver(size, head = 0) {
  const fetches = [];
  const line = { down: false };
  const fetchRange = async (start, end) => {
    fetches.push([start, end]);
    if (line.down) throw new Error('down');
    return content(start, end);
  };
  return { cache: new RangeCache(size, fetchRange, content(0, head)), fetches, line };
}

test('any ranges give the bytes of the file, and nothing past its end is asked for', async () => {
  const size = 300_001;
  let seed = 1;
  const random = (limit) => (seed = (seed * 48271) % 0x7fffffff) % limit;
  for (let round = 0; round < 20; round++) {
    const { cache, fetches } = cacheOver(size, random(70_000));
    for (let batch = 0; batch < 5; batch++) {
      const ranges = Array.from({ length: 1 + random(4) }, () => [random(size + 9000), random(40_000)]);
      const parts = await cache.read(ranges, { ahead: round % 2 === 0 });
      const wrong = ranges.filter(([at, length], i) => Buffer.compare(parts[i], content(at, Math.min(at + length, size))));
      assert.deepEqual(wrong, []);
    }
    assert.deepEqual(fetches.filter(([start, end]) => start >= end || end > size), []);
  }
});

test('neighbours share a request, and bytes that are on their way are not asked for again', async () => {
  const { cache, fetches } = cacheOver(10 * MB);
  const ranges = [MB, 5 * MB, MB + 20 * KB].map((offset) => [offset, 16 * KB]);
  await Promise.all([cache.read(ranges), cache.read([[MB + 100, 100]])]);
  assert.deepEqual(fetches, [
    [MB, MB + 36 * KB],
    [5 * MB, 5 * MB + 16 * KB],
  ]);
});

test('a scan is read ahead in few requests, and its start is forgotten', async () => {
  const { cache, fetches } = cacheOver(2 ** 33);
  const start = 2 ** 32 - 8 * MB;
  for (let at = start; at < start + 50 * MB; at += 100_000) await cache.read([[at, 100_000]], { ahead: true });
  assert.ok(fetches.length < 40);

  fetches.length = 0;
  await cache.read([
    [start, KB],
    [start + 40 * MB, KB],
  ]);
  assert.deepEqual(fetches, [[start, start + 4 * KB]]);
});

test('a failure is not remembered', async () => {
  const { cache, line } = cacheOver(MB);
  line.down = true;
  await assert.rejects(cache.read([[9000, 9000]]), /down/);
  line.down = false;
  assert.deepEqual(await cache.read([[9000, 9000]]), [content(9000, 18_000)]);
});

test('a reader that gives up ends its request, and one that shared it makes its own', async () => {
  const signals = [];
  const cache = new RangeCache(MB, async (start, end, signal) => {
    if (signals.push(signal) === 1) await abortable(new Promise(() => {}), signal);
    return content(start, end);
  }, content(0, 0));
  const first = new AbortController();
  const abandoned = cache.read([[9000, 9000]], { signal: first.signal });
  const shared = cache.read([[9000, 100]]);
  first.abort();
  await assert.rejects(abandoned, { name: 'AbortError' });
  assert.deepEqual(await shared, [content(9000, 9100)]);
  assert.deepEqual(signals, [first.signal, undefined]);
});
