import assert from 'node:assert/strict';
import { test } from 'node:test';

import { readLocal } from '../web/workers/local.js';

test('a streamed read that is never answered is made again another way', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const content = new Uint8Array(1 << 20).fill(7);
  const slice = { size: content.length, stream: () => new ReadableStream({ type: 'bytes' }) };
  globalThis.FileReaderSync = class {
    readAsArrayBuffer(blob) {
      assert.equal(blob, slice);
      return content.buffer;
    }
  };
  const reading = readLocal({ size: content.length, slice: () => slice }, 0, content.length);
  t.mock.timers.runAll();
  assert.deepEqual(await reading, { bytes: content });
});

/** Returns a file of varied bytes that counts its streams, and that cannot be opened again once it has changed. */
function watchedFile(size) {
  const content = Uint8Array.from({ length: size }, (_, i) => Math.imul(i, 2654435761) >>> 24);
  const file = { size, content, streams: 0, changed: false };
  file.slice = (from, to) => ({
    read: () => (assert.ok(!file.changed), content.slice(from, to).buffer),
    stream: () => (file.streams++, new Blob([content.subarray(from, to)]).stream()),
  });
  globalThis.FileReaderSync = class {
    readAsArrayBuffer = (blob) => blob.read();
  };
  return file;
}

test('reads that overlap, touch or leave a small gap share a stream, and others do not disturb them', async () => {
  const file = watchedFile(8e6);
  const read = async (offset, length) => {
    const { bytes } = await readLocal(file, offset, length);
    assert.ok(Buffer.from(bytes).equals(file.content.subarray(offset, offset + length)), `at ${offset}`);
  };
  for (const [offset, length] of [[0, 3e5], [3e5, 3e5], [5e5, 4e5], [10, 20], [1e6, 3e5], [1.2e6, 2e6], [3.2e6, 50], [3.2e6, 3e5]]) await read(offset, length);
  assert.equal(file.streams, 2);
  for (const [offset, length] of [[1e5, 3e5], [6e6, 1e6], [7e6, 5e5], [7.4e6, 1e6]]) await read(offset, length);
  assert.equal(file.streams, 5);
});

test('a file that changed while it was streamed is not read to its end', async () => {
  const file = watchedFile(3e6);
  await readLocal(file, 0, 1e6);
  await readLocal(file, 1e6, 1e6);
  file.changed = true;
  assert.match((await readLocal(file, 2e6, 1e6)).error.message, /changed/);
});
