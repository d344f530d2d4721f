import assert from 'node:assert/strict';
import { test } from 'node:test';

import { Position } from '../web/tree/position.js';
import { Strip } from '../web/tree/strip.js';

const SHAPE = { height: 200, rowHeight: 20, count: 10, pinned: 2 };

/** A document of rows whose heights run from one line to more than two screens. */
const HEIGHTS = Array.from({ length: 90 }, (_, i) => [20, 38, 20, 92, 20, 20, 470][(i * i) % 7]);
const TOTAL = HEIGHTS.reduce((sum, height) => sum + height);

/** Stands in for the engine, and draws the page that it would send. Row i is node i. */
function screenAt(first, aim) {
  first = Math.max(0, Math.min(first, HEIGHTS.length - SHAPE.count));
  const heights = HEIGHTS.slice(first, first + SHAPE.count + 2);
  const rows = heights.map((_, i) => ({ node: first + i, last: first + i, depth: 1 }));
  const position = new Position(new Strip(rows, heights), SHAPE, aim);
  const top = HEIGHTS.slice(0, first).reduce((sum, height) => sum + height, position.top);
  return { position, top, page: { before: first, after: HEIGHTS.length - first - rows.length } };
}

const after = (move) => screenAt(move.node + move.scroll, move);

test('a scroll of up to a screen is exact, and the thumb goes the same way', () => {
  let screen = screenAt(0, { node: 0, y: 0 });
  const thumb = ({ position, page }) => position.scrollbar(page).fraction;
  for (let step = 0; step < 600; step++) {
    const pixels = (step < 300 ? 1 : -1) * (((step * 67) % 260) - 60);
    const next = after(screen.position.moved(pixels));
    assert.equal(next.top, Math.max(0, Math.min(screen.top + pixels, TOTAL - SHAPE.height)));
    assert.equal(Math.sign(thumb(next) - thumb(screen)), Math.sign(next.top - screen.top));
    assert.deepEqual([thumb(next) === 0, thumb(next) === 1], [next.top === 0, next.top === TOTAL - SHAPE.height]);
    screen = next;
  }
});

test('turning pages skips nothing, and reaches each end', () => {
  let screen = screenAt(0, { node: 0, y: 0 });
  for (const [direction, end] of [[1, TOTAL - SHAPE.height], [-1, 0]]) {
    for (let turn; (turn = screen.position.turned(direction, screen.page)); ) {
      const next = after(turn);
      const moved = direction * (next.top - screen.top);
      assert.ok(moved > 0 && moved <= SHAPE.height, `a turn moved ${moved} pixels`);
      assert.ok(next.position.shows(turn.node));
      screen = next;
    }
    assert.equal(screen.top, end);
  }
});

test('the pinned rows are the nearest ancestors of the first row that they leave in view', () => {
  const depths = [1, 2, 3, 4, 4, 4, 4, 4, 2, 2, 2, 2];
  const rows = depths.map((depth, node) => ({ node, depth, open: depths[node + 1] > depth }));
  const strip = new Strip(rows, depths.map(() => 20));
  const pinnedAt = (top) => strip.pinnedAt([], top, SHAPE).map(({ node }) => node);
  assert.deepEqual([0, 5, 80, 170].map(pinnedAt), [[], [1, 2], [1, 2], [0]]);
});
