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
  const reading = readLocal({ slice: () => slice }, 0, content.length);
  t.mock.timers.runAll();
  assert.deepEqual(await reading, { bytes: content });
});
