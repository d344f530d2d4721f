import './setup.js';

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { EngineError } from '../web/lib/errors.js';
import { Encoded, Link } from '../web/workers/link.js';

/** Returns both ends of a link. */
function connect(t, theirs, ours = {}) {
  const { port1, port2 } = new MessageChannel();
  t.after(() => port1.close());
  return [new Link(port1, ours), new Link(port2, { echo: (value) => value, ...theirs })];
}

test('either end calls the other, even in the middle of a call', async (t) => {
  const [page, worker] = connect(t, { double: async (n) => 2 * (await worker.call('next', n)) }, { next: (n) => n + 1 });
  assert.deepEqual(await Promise.all([page.call('double', 1), page.call('double', 5)]), [4, 12]);
  assert.equal(page.backlog, 0);
});

test('an error keeps its fields', async (t) => {
  const fail = () => Promise.reject(new EngineError('No.', { code: 'damaged', line: 3, retryable: true }));
  const [page] = connect(t, { fail });
  await assert.rejects(page.call('fail'), { name: 'EngineError', message: 'No.', code: 'damaged', line: 3, retryable: true });
});

test('bytes are moved, and JSON arrives parsed', async (t) => {
  const [page] = connect(t, { json: () => new Encoded('{"a":[1]}') });
  const bytes = Uint8Array.of(1, 2);
  assert.deepEqual(await page.call('echo', { parts: [bytes] }), { parts: [Uint8Array.of(1, 2)] });
  assert.equal(bytes.length, 0);
  assert.deepEqual(await page.call('json'), { a: [1] });
});

test('any view of a buffer is moved, and two views may share one', async (t) => {
  const [page] = connect(t, {});
  const words = Uint32Array.of(7, 8);
  assert.deepEqual((await page.call('echo', [words.subarray(0, 1), words.subarray(1)])).map(([word]) => word), [7, 8]);
  assert.equal(words.length, 0);
});

test('a call that the other end lacks is named', async (t) => {
  await assert.rejects(connect(t, {})[0].call('toString'), /no call named "toString"/);
});

test('closing wakes a handler that waits for its listener', async (t) => {
  const ended = Promise.withResolvers();
  const flood = async (_, caller) => {
    for (;;) await caller.emit(0);
  };
  const [page, worker] = connect(t, { flood: (...args) => flood(...args).catch(ended.resolve) });
  page.call('flood', null, { onEmit: () => new Promise(() => {}) });
  await page.call('echo');
  worker.close('gone');
  assert.equal(await ended.promise, 'gone');
});

test('output comes in order, before the result, and waits for a slow listener', async (t) => {
  let sent = 0;
  const count = async (n, caller) => {
    caller.progress(0, n);
    while (sent < n) await caller.emit(sent++);
    return 'done';
  };
  const [page] = connect(t, { count });
  const heard = [];
  const slow = Promise.withResolvers();
  const result = page.call('count', 50, { onProgress: (p) => heard.push(p), onEmit: (n) => slow.promise.then(() => heard.push(n)) });
  for (let i = 0; i < 10; i++) await page.call('echo');
  assert.equal(sent, 5);
  slow.resolve();
  heard.push(await result);
  assert.deepEqual(heard, [{ done: 0, total: 50 }, ...Array(50).keys(), 'done']);
});

test('a listener that fails closes the link, and that rejects calls from then on', async (t) => {
  const [page] = connect(t, { write: (_, caller) => caller.write(Uint8Array.of(1)), never: () => new Promise(() => {}) });
  const full = new Error('The disk is full.');
  const outcomes = await Promise.allSettled([page.call('never'), page.call('write', null, { onWrite: () => Promise.reject(full) })]);
  assert.deepEqual(outcomes.map(({ reason }) => reason), [full, full]);
  await assert.rejects(page.call('echo'), full);
});
