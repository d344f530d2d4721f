import assert from 'node:assert/strict';
import { test } from 'node:test';

import { bytesReadAs, readings } from '../web/lib/encodings.js';

test('undoes the reading of bytes as windows-1252', () => {
  assert.deepEqual([...bytesReadAs('aé€Ÿ\x81ж')], [0x61, 0xe9, 0x80, 0x9f, 0x81, 0xd0, 0xb6]);
});

test('puts the right reading first', () => {
  for (const [name, text, hex] of [
    ['windows-1252', 'Crème brûlée', '4372e86d65206272fb6ce965'],
    ['windows-1251', 'Добро пожаловать', 'c4eee1f0ee20efeee6e0ebeee2e0f2fc'],
    ['windows-1250', 'Zażółć gęślą', '5a61bff3b3e62067ea9c6cb9'],
    ['Shift_JIS', 'こんにちは世界', '82b182f182c982bf82cd90a28a45'],
  ]) {
    const [first] = readings(Buffer.from(hex, 'hex'));
    assert.deepEqual([first.name, first.text], [name, text]);
  }
});
