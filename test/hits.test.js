import assert from 'node:assert/strict';
import { test } from 'node:test';

import { HitSet } from '../web/search/hits.js';

test('a set of hits agrees with a sorted array', () => {
  const nodes = [0, 31, 32, 63, 65_535, 65_536, 1_000_000, 2 ** 32 + 31];
  const hits = new HitSet();
  for (const node of nodes.toReversed()) hits.add(node);
  assert.deepEqual([...hits], nodes);
  for (const [i, node] of nodes.entries()) {
    assert.deepEqual([hits.at(i), hits.rank(node), hits.rank(node + 1), hits.has(node + 1)], [node, i, i + 1, nodes.includes(node + 1)]);
  }
});
