import './setup.js';

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as settled } from 'node:timers/promises';

import { Coalescer } from '../web/lib/coalescer.js';

function observed() {
  const seen = { runs: [], idles: 0 };
  const work = () => seen.runs[seen.runs.push(Promise.withResolvers()) - 1].promise;
  return [new Coalescer(work, () => seen.idles++), seen];
}

test('wishes during a run add up to one more run', async () => {
  const [coalescer, seen] = observed();
  for (const runs of [1, 2]) {
    coalescer.request();
    coalescer.request();
    seen.runs.at(-1)?.resolve();
    await settled();
    assert.deepEqual([seen.runs.length, seen.idles, coalescer.busy], [runs, 0, true]);
  }
  seen.runs[1].resolve();
  await settled();
  assert.deepEqual([seen.runs.length, seen.idles, coalescer.busy], [2, 1, false]);
});

for (const [method, idles] of [['drop', 1], ['stop', 0]]) {
  test(`${method} forgets a wish`, async () => {
    const [coalescer, seen] = observed();
    coalescer.request();
    await settled();
    coalescer.request();
    coalescer[method]();
    seen.runs[0].resolve();
    await settled();
    assert.deepEqual([seen.runs.length, seen.idles], [1, idles]);
  });
}
