import assert from 'node:assert/strict';
import { test } from 'node:test';

import { parseTarget } from '../web/lib/target.js';

test('reads a line as validators and people write it', () => {
  for (const text of ['line 48211', ' Line 48,211 ', 'line:48211', '48211:']) {
    assert.deepEqual(parseTarget(text), { kind: 'line', line: 48211 }, text);
  }
  for (const text of ['48211:7', '48,211:7:', 'line 48211:7', 'line 48,211, column 7', 'Ln 48211, Col 7', 'line 48211 position 7']) {
    assert.deepEqual(parseTarget(text), { kind: 'line', line: 48211, column: 7 }, text);
  }
});

test('tells a bare number from a node and from a path', () => {
  assert.deepEqual(parseTarget('1,234'), { kind: 'number', number: 1234 });
  for (const text of ['#12', 'node 12']) assert.deepEqual(parseTarget(text), { kind: 'node', number: 12 });
  for (const path of ['line', '//line[3]', 'line[3]', '$[1:2]', 'a:b', 'line1', 'node1']) assert.deepEqual(parseTarget(path), { kind: 'path', path });
});
