// The start screen's picture: a small tree, cut into clusters as the engine cuts it.

import { h, svg } from '../ui/dom.js';

const FIELDS = ['title', 'author', 'year'];
const BOOKS = 3;
const M = 3;

const WIDTH = 480;
const HEIGHT = 216;
const NODE = { width: 44, height: 22, step: 48 };
const MARGIN = 5;

/** @typedef {{label: string, x: number, y: number}} Place */

export function clusterPicture() {
  /** @type {(label: string, x: number, level: number) => Place} */
  const place = (label, x, level) => ({ label, x, y: 30 + 82 * level });
  const root = place('shop', WIDTH / 2, 0);
  const books = Array.from({ length: BOOKS }, (_, i) => place('book', (WIDTH * (i + 0.5)) / BOOKS, 1));
  const fields = books.map(({ x }) => FIELDS.map((label, i) => place(label, x + (i - 1) * NODE.step, 2)));
  const clusters = [cluster('A', 1, [root]), cluster('B', 2, books), ...fields.map((nodes) => cluster('C', 3, nodes))];
  const edges = books.flatMap((book, i) => [edge(root, book), ...fields[i].map((field) => edge(book, field))]);

  const label = 'A tree of a shop with three books, cut into five clusters. The three that hold a title, an author and a year are alike.';
  const drawing = svg('svg', { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-label': label }, clusters, edges, [root, ...books, ...fields.flat()].map(node));
  const tree = `${root.label}(${books.map((book) => `${book.label}(${FIELDS.join()})`).join()})`;
  return h('a', { href: `?${new URLSearchParams({ view: 'clusters', tree, m: String(M) })}`, title: 'Try it in the Clusters view' }, drawing);
}

/**
 * @param {string} letter
 * @param {number} colour
 * @param {Place[]} nodes side by side
 */
function cluster(letter, colour, nodes) {
  const x = nodes[0].x - NODE.width / 2 - MARGIN;
  const y = nodes[0].y - NODE.height / 2 - MARGIN;
  const width = nodes[nodes.length - 1].x - nodes[0].x + NODE.width + 2 * MARGIN;
  const group = svg('g', { class: 'start-cluster' }, svg('rect', { x, y, width, height: NODE.height + 2 * MARGIN, rx: 12 }), svg('text', { x: x + 6, y: y - 7 }, letter));
  group.style.setProperty('--colour', `var(--cat-${colour})`);
  return group;
}

/**
 * @param {Place} from
 * @param {Place} to
 */
function edge(from, to) {
  const middle = (from.y + to.y) / 2;
  return svg('path', { d: `M${from.x} ${from.y}C${from.x} ${middle} ${to.x} ${middle} ${to.x} ${to.y}` });
}

/** @param {Place} place */
function node({ label, x, y }) {
  const { width, height } = NODE;
  return svg('g', {}, svg('rect', { x: x - width / 2, y: y - height / 2, width, height, rx: 9 }), svg('text', { x, y }, label));
}
