import assert from 'node:assert/strict';
import { test } from 'node:test';

import { labelOf } from '../web/overview/label.js';

const node = (name) => ({ name, siblings: 1, named: 1, size: 12_345 });
const words = (cell, about, width, height) => {
  const { upright, lines } = labelOf(cell, { share: 0.125, ...about }, { width, height });
  return (upright ? '↓ ' : '') + lines.map(({ text }) => text).join(' | ');
};

test('a narrow cell turns its label, and keeps what tells it from its namesakes', () => {
  const about = { hint: 'gameboy', namesake: true };
  assert.equal(words(node('softwarelist'), about, 200, 100), 'softwarelist | gameboy | 12,345 nodes');
  assert.equal(words(node('softwarelist'), about, 20, 100), '↓ gameboy');
  assert.equal(words(node('softwarelist'), { hint: 'gameboy' }, 20, 100), '↓ softwarelist');
  assert.equal(words(node('softwarelist'), about, 10, 100), '↓ ');
});

test('a label is cut between words, and never to a stump or within a number', () => {
  assert.equal(words(node('xccdf:Group'), { hint: 'content_group_audit', namesake: true }, 60, 50), '…Group | …audit | 12.5%');
  assert.equal(words(node('softwarelist'), {}, 50, 40), '12.5%');
  assert.equal(words(node('oval-def:definitions'), {}, 80, 40), 'definiti… | 12.5%');
  const band = { name: 'book', siblings: 1235, named: 1200, size: 9999 };
  assert.equal(words(band, {}, 300, 40), '1,200 × book + 35 others | 9,999 nodes');
  assert.equal(words(band, {}, 100, 40), '1,200 × book | 9,999 nodes');
  assert.equal(words(band, {}, 64, 40), 'book | × 1,200');
});
