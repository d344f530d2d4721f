import { Coalescer } from '../lib/coalescer.js';
import { highlight } from '../state.js';
import { drawPiece } from '../tree/pieces.js';
import { h } from '../ui/dom.js';
import { VirtualList } from '../ui/list.js';
import { documentText, visibleText } from '../ui/text.js';
import { HitSet } from './hits.js';

/** @import { Session } from '../engine/session.js' */
/** @import { Query } from './find.js' */
/** @typedef {import('../engine/calls.js').ViewerCalls['describe']['result'][number] & {error?: string}} Description */

const ROW_HEIGHT = 46;
// Once a hit has content to show, every row has room for that line.
const TALL_ROW_HEIGHT = 64;

/** The hits of one search. Only the rows in view are described, and only their descriptions are kept. */
export class HitList {
  #session;
  #query;
  #list;
  #hits = new HitSet();
  #count = 0;
  /** @type {Map<number, Description>} by row */
  #described = new Map();
  #inView = { from: 0, to: 0 };
  #loading = new Coalescer(() => this.#load());

  /**
   * @param {Session} session
   * @param {Query} query
   * @param {(node: number) => void} onChoose
   */
  constructor(session, query, onChoose) {
    this.#session = session;
    this.#query = query;
    this.#list = new VirtualList({
      label: 'Hits',
      rowHeight: ROW_HEIGHT,
      renderRow: (index) => renderRow(this.#described.get(index), this.#hits.at(index)),
      onRange: (from, to) => {
        this.#inView = { from, to };
        this.#loading.request();
      },
      onSelect: (index) => onChoose(this.#hits.at(index)),
      onActivate: (index) => onChoose(this.#hits.at(index)),
    });
    this.element = this.#list.element;
    this.element.hidden = true;
  }

  /** The row of the selected hit, or -1. */
  get selected() {
    return this.#list.selected;
  }

  /**
   * Shows the first `count` of some hits. Rows already shown must not change.
   * @param {HitSet} hits
   * @param {number} count
   */
  show(hits, count) {
    this.#hits = hits;
    this.#count = count;
    this.element.hidden = count === 0;
    this.#list.setCount(count);
  }

  /**
   * Selects a node's row, if it has one.
   * @param {number} node
   */
  follow(node) {
    if (this.#hits.has(node) && this.#hits.rank(node) < this.#count) this.#list.select(this.#hits.rank(node));
  }

  /**
   * Returns the hit after or before a node, if there is one.
   * @param {number} node
   * @param {1 | -1} direction
   * @param {boolean} wrap whether the first hit follows the last
   */
  neighbour(node, direction, wrap) {
    let index = direction > 0 ? this.#hits.rank(node + 1) : this.#hits.rank(node) - 1;
    if (wrap) index = (index + this.#count) % this.#count;
    return index >= 0 && index < this.#count ? this.#hits.at(index) : undefined;
  }

  refresh() {
    this.#list.refresh();
  }

  focus() {
    this.#list.focus();
  }

  /** Describes the hits in view that are not described yet. */
  async #load() {
    const { from, to } = this.#inView;
    const rows = Array.from({ length: to - from }, (_, i) => from + i);
    const missing = rows.filter((index) => !this.#described.has(index));
    if (missing.length === 0) return;

    const descriptions = await this.#describe(missing.map((index) => this.#hits.at(index)));
    for (const index of this.#described.keys()) if (index < from || index >= to) this.#described.delete(index);
    missing.forEach((index, i) => this.#described.set(index, descriptions[i]));
    if (descriptions.some(({ content }) => content)) this.#list.setRowHeight(TALL_ROW_HEIGHT);
    this.refresh();
  }

  /**
   * @param {number[]} nodes
   * @returns {Promise<Description[]>}
   */
  #describe(nodes) {
    return this.#session
      .call('describe', { nodes, query: this.#query })
      .catch(({ message }) => nodes.map((node) => ({ path: `Node ${node}`, name: '', preview: '', error: message })));
  }
}

/**
 * @param {Description | undefined} description
 * @param {number} node
 */
function renderRow(description, node) {
  if (!description) return h('div', { class: 'search-hit' }, h('span', { class: 'muted' }, 'Loading…'));
  const { path, file, name, preview, content, error } = description;
  const marks = highlight.get() ?? (() => []);
  return h(
    'div',
    { class: 'search-hit', title: visibleText(error ?? path) },
    error ? h('span', { class: 'truncate field-error' }, visibleText(error)) : previewLine(preview, marks(preview, node)),
    content && h('span', { class: 'truncate search-content' }, content.map((piece) => drawPiece(piece, piece.node ?? node))),
    h(
      'span',
      { class: 'search-place' },
      file && h('span', { class: 'truncate search-path search-file' }, h('span', { dir: 'ltr' }, documentText(file))),
      h('span', { class: 'truncate search-path' }, pathText(path.slice(file?.length), name, marks)),
    ),
  );
}

/**
 * What comes before the first match gives way, so that the match is in sight in a list of any width.
 * @param {string} preview
 * @param {[number, number][]} marks
 */
function previewLine(preview, marks) {
  if (!preview) return h('i', { class: 'truncate mono muted' }, 'empty');
  if (marks.length === 0) return h('span', { class: 'truncate mono' }, documentText(preview));
  // A space at the end of the lead would be drawn at its other end.
  const [start, end] = [preview.slice(0, marks[0][0]).trimEnd().length, marks[0][1]];
  const rest = h('span', { class: 'truncate' }, documentText(preview.slice(start), { marks: marks.map(([from, to]) => [from - start, to - start]) }));
  rest.style.setProperty('--match', `${end - start + 2}ch`);
  return h('span', { class: 'mono search-match' }, h('span', { class: 'truncate' }, h('span', { dir: 'ltr' }, documentText(preview.slice(0, start)))), rest);
}

/**
 * Marks matches in the last step only: the others are not the hit.
 * @param {string} path
 * @param {string} name the hit's own
 * @param {import('../state.js').Highlighter} marks
 */
function pathText(path, name, marks) {
  const at = name ? path.lastIndexOf(name) : -1;
  const [before, own, after] = at < 0 ? [path, '', ''] : [path.slice(0, at), name, path.slice(at + name.length)];
  return h('span', { dir: 'ltr' }, documentText(before), documentText(own, { marks: marks(own) }), documentText(after));
}
