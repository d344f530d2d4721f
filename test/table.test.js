import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as settled } from 'node:timers/promises';

import { CellCache } from '../web/table/cells.js';
import { HEADER, Selection } from '../web/table/selection.js';
import { add, arrange, decode, encode, filterBy, move, redefine, remove, show, showAll, sortBy, tweak } from '../web/table/settings.js';
import { Tracks } from '../web/table/tracks.js';

const START = { rows: { kind: 'children', node: 1 } };
const found = (exprs) => [...exprs].map((expr) => ({ name: expr, expr }));
const names = (settings, exprs = 'abcde') => arrange(settings, found(exprs)).flatMap(({ name, shown }) => (shown ? name : [])).join('');
const moved = (settings, expr, target) => move(settings, arrange(settings, found('abcde')), expr, target);

test('columns keep their order, names and visibility as more are found', () => {
  let settings = moved(START, 'c', 'a');
  assert.deepEqual(settings.order, ['c', 'a', 'b']);
  settings = moved(show(tweak(settings, 'a', { name: 'A' }), 'b', false), 'c', 'd');
  assert.equal(names(settings), 'Adce');
  assert.equal(names(settings, 'xabcdey'), 'Adcxey');
  assert.equal(names(show(settings, 'b', true)), 'Abdce');
});

test('after Hide all, columns found later stay hidden, and one that a link names shows at once', () => {
  const settings = show(showAll(show(START, 'a', false), false), 'z', true);
  assert.equal(names(settings), 'z');
  assert.equal(names(settings, 'azq'), 'z');
  assert.equal(encode(showAll(settings, true)), encode(START));
});

test('an added column takes its filter and sort along when it is edited or removed', () => {
  const settings = sortBy(filterBy(add(START, { name: 'N', expr: 'x' }), 'x', { test: 'empty' }), 'x', 'descending', false);
  const edited = redefine(settings, 'x', 'y');
  assert.equal(names(edited), 'Nabcde');
  assert.deepEqual([edited.filters, edited.sort], [[{ expr: 'y', test: 'empty' }], [{ expr: 'y', descending: true }]]);
  assert.equal(encode(remove(edited, 'y')), encode(START));
});

test('a sort key replaces the others, or breaks their ties', () => {
  const both = sortBy(sortBy(START, 'a', 'ascending', false), 'b', 'ascending', true);
  assert.deepEqual(sortBy(both, 'a', 'descending', true).sort, [{ expr: 'a', descending: true }, { expr: 'b' }]);
  assert.deepEqual(sortBy(both, 'a', undefined, true).sort, [{ expr: 'b' }]);
  assert.deepEqual(sortBy(both, 'c', 'ascending', false).sort, [{ expr: 'c' }]);
});

test('settings survive the address, and a damaged one is named', () => {
  const settings = show(filterBy(START, '__proto__', { test: 'equals', values: ['"&#'] }), 'a', false);
  assert.deepEqual(decode(encode(settings)), settings);
  assert.throws(() => decode('{"rows":'), /not valid JSON/);
  assert.throws(() => decode('null'), /table is missing/);
  assert.throws(() => decode('{"filters":[]}'), /table\.rows is missing/);
  assert.throws(() => decode('{"rows":{"kind":"path"},"filters":[{"expr":"a","test":"equals","values":[1]}]}'), /table\.filters\[0\]\.values\[0\]/);
});

test('tracks give the columns in view and the edge to drop at', () => {
  const tracks = new Tracks([100, 50, 200]);
  assert.deepEqual(tracks.between(-300, 100), { from: 0, to: 1 });
  assert.deepEqual(tracks.between(100, 151), { from: 1, to: 3 });
  assert.deepEqual(tracks.between(900, 999), { from: 3, to: 3 });
  assert.deepEqual([-5, 49, 51, 126, 999].map((offset) => tracks.nearestEdge(offset)), [0, 0, 1, 2, 3]);
});

test('a selection stays inside the grid and leaves out the headers', () => {
  const selection = new Selection();
  selection.resize(10, 4);
  selection.moveTo({ row: 3, column: 2 });
  selection.moveTo({ row: -5, column: 9 }, true);
  assert.deepEqual(selection.range, { fromRow: 0, toRow: 4, fromColumn: 2, toColumn: 4 });
  selection.resize(2, 3);
  assert.deepEqual(selection.range, { fromRow: 0, toRow: 2, fromColumn: 2, toColumn: 3 });
  selection.moveTo({ row: HEADER, column: 0 });
  assert.equal(selection.range, undefined);
});

test('only the cells that are in view and not at hand are read', async () => {
  const reads = [];
  const fetch = async (from, to, exprs) => {
    reads.push([from, to, exprs.join('')]);
    return Array.from({ length: to - from }, (_, i) => ({ node: from + i, cells: exprs.map((expr) => ({ text: `${expr}${from + i}` })) }));
  };
  const cache = new CellCache({ fetch, onLoad() {}, onError: assert.fail });
  for (const [from, exprs] of [[0, 'ab'], [0, 'bc'], [2, 'bc'], [5, 'bc'], [500, 'a']]) {
    cache.want({ from, to: from + 10, count: 1000, exprs: [...exprs] });
    await settled();
  }
  assert.deepEqual(reads, [[0, 10, 'ab'], [0, 10, 'c'], [10, 20, 'bc'], [500, 510, 'a']]);
  assert.equal(cache.get(503).cells.get('a').text, 'a503');
  assert.equal(cache.get(0), undefined);
});
