// Draws the outline of distinct label paths, as a tree that can be folded.

import { reveal, showTable } from '../state.js';
import { h } from '../ui/dom.js';
import { formatCount, plural } from '../ui/format.js';
import { icon, iconButton } from '../ui/icons.js';
import { VirtualList } from '../ui/list.js';
import { keyName } from '../ui/shortcuts.js';
import { Task } from '../ui/task.js';
import { documentText } from '../ui/text.js';
import { formatShare } from './share.js';

/** @import { Session } from '../engine/index.js' */
/** @typedef {import('../engine/calls.js').overview.Path} Path */
/** @typedef {{path: Path, parent?: Path, foldable: boolean, open: boolean}} Row */

const LIMITS = { levels: 40, width: 1000, paths: 10_000 };
// Levels start open for as long as the outline stays this short.
const GLANCE_ROWS = 150;

export class Outline {
  /** @type {number | undefined} the node at the top */
  #node;
  /** @type {Path[]} in preorder */
  #paths = [];
  /** @type {Path[] | undefined} the whole document's, which takes longest and is returned to */
  #whole;
  /** @type {Map<number, boolean>} what the user has opened or folded, by the path's first node */
  #opened = new Map();
  /** @type {Row[]} */
  #rows = [];

  #task = new Task();
  #title = h('h2', { class: 'truncate' });
  #note = h('p', { class: 'muted' });
  #list = new VirtualList({
    label: 'Label paths',
    header: h(
      'div',
      { class: 'outline-row' },
      ['Path', 'Count', 'Per parent', 'Share of nodes', 'Values'].map((name) => h('div', { role: 'columnheader' }, name)),
    ),
    renderRow: (index) => this.#drawRow(index),
    onActivate: (index) => reveal(this.#rows[index].path.first),
  });
  element = h(
    'div',
    { class: 'outline' },
    h('div', { class: 'overview-line' }, this.#title, this.#note, this.#task.element),
    this.#list.element,
  );

  #onProfile;

  /** @param {(path: {node: number, within: number, anyKeys?: number[]}, name: string) => void} onProfile */
  constructor(onProfile) {
    this.#onProfile = onProfile;
    this.#list.element.querySelector('[role=grid]')?.setAttribute('role', 'treegrid');
    this.#list.element.addEventListener('keydown', (event) => this.#pressed(event));
  }

  /**
   * @param {Session} session
   * @param {number} node
   * @param {string} name what to call it
   */
  show(session, node, name) {
    if (node === this.#node) return;
    this.#node = node;
    this.#title.replaceChildren('Paths in ', documentText(name));
    this.#task.cancel();
    this.#opened.clear();
    this.#setPaths([], true);
    if (node === 0 && this.#whole) return this.#setPaths(this.#whole, true);
    this.#task.run('Counting paths', async (work) => {
      const onEmit = (/** @type {Path[]} */ sofar) => this.#setPaths(sofar, false);
      this.#setPaths(await session.job('outline', { node, ...LIMITS }, { ...work, onEmit }), true);
      if (node === 0) this.#whole = this.#paths;
    });
  }

  focus() {
    this.#list.focus();
  }

  clear() {
    this.#task.cancel();
    this.#node = this.#whole = undefined;
    this.#setPaths([], true);
  }

  /**
   * @param {Path[]} paths
   * @param {boolean} final
   */
  #setPaths(paths, final) {
    this.#paths = paths;
    this.#note.textContent = paths.length > 0 ? summarise(paths, final) : '';
    this.#layOut();
  }

  #layOut() {
    const paths = this.#paths;
    const openLevels = levelsAtAGlance(paths);
    /** @type {Row[]} the last row at each level */
    const above = [];
    this.#rows = [];
    for (const [i, path] of paths.entries()) {
      const parent = above[path.level - 1];
      if (path.level > 0 && !parent?.open) continue;
      const foldable = paths[i + 1]?.level > path.level;
      const onlyText = paths[i + 1]?.text && path.size === path.count + paths[i + 1].count;
      const open = foldable && (this.#opened.get(path.first) ?? (path.level < openLevels - 1 && !onlyText));
      above.length = path.level;
      above.push({ path, parent: parent?.path, foldable, open });
      this.#rows.push(above[path.level]);
    }
    this.#list.setCount(this.#rows.length);
    this.#list.refresh();
  }

  /**
   * @param {number} index
   * @param {boolean} open
   */
  #fold(index, open) {
    this.#opened.set(this.#rows[index].path.first, open);
    this.#layOut();
    this.#list.select(index);
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    const index = this.#list.selected;
    const row = this.#rows[index];
    const action = row && this.#actions(index).find(({ key }) => key === keyName(event));
    action?.run();
    if (action) event.preventDefault();
    if (!row || event.altKey || !['ArrowLeft', 'ArrowRight'].includes(event.key)) return;
    event.preventDefault();
    const inwards = event.key === 'ArrowRight';
    if (row.foldable && row.open !== inwards) this.#fold(index, inwards);
    else if (inwards && row.open) this.#list.select(index + 1);
    else if (!inwards && row.parent) this.#list.select(this.#rows.findIndex(({ path }) => path === row.parent));
  }

  /** @param {number} index */
  #actions(index) {
    const { first, name, anyKeys } = this.#rows[index].path;
    if (first === 0) return [];
    const path = { node: first, within: this.#node ?? 0, anyKeys };
    return /** @type {const} */ ([
      { key: 'f', sign: 'chart', label: 'Profile the values', run: () => this.#onProfile(path, name) },
      { key: 't', sign: 'table', label: 'Show as a table', run: () => showTable({ kind: 'path', ...path }) },
    ]);
  }

  /** @param {number} index */
  #drawActions(index) {
    return this.#actions(index).map(({ sign, label, run }) => {
      const button = iconButton(sign, label, (event) => {
        event.stopPropagation();
        this.#list.select(index);
        this.#list.focus();
        run();
      });
      // The keyboard has keys for these, and Tab should not stop at every row.
      return Object.assign(button, { tabIndex: -1 });
    });
  }

  /** @param {number} index */
  #drawRow(index) {
    const { path, parent, foldable, open } = this.#rows[index];
    /** @param {MouseEvent} event */
    const onclick = (event) => {
      event.stopPropagation();
      this.#fold(index, !open);
    };
    const share = path.size / this.#paths[0].size;
    const row = h(
      'div',
      { class: 'outline-row', 'aria-level': path.level + 1, 'aria-expanded': foldable ? open : null },
      h(
        'div',
        { role: 'gridcell', class: 'outline-path' },
        h('span', { class: 'outline-twisty', onclick: foldable && onclick }, foldable && icon(open ? 'down' : 'right')),
        h('span', { class: `mono truncate syntax-${path.style}` }, documentText(path.name)),
        path.omitted > 0 && h('span', { class: 'muted truncate' }, `${plural(path.omitted, 'node')} below not listed`),
      ),
      h('div', { role: 'gridcell', class: 'number' }, formatCount(path.count)),
      h('div', { role: 'gridcell', class: 'number muted' }, parent && formatRatio(path.count / parent.count)),
      h('div', { role: 'gridcell', class: 'number muted outline-share' }, formatShare(share)),
      h('div', { role: 'gridcell', class: 'outline-actions' }, this.#drawActions(index)),
    );
    row.style.setProperty('--level', String(path.level));
    row.style.setProperty('--share', String(share));
    return row;
  }
}

/**
 * Returns how many levels to show at first: three, and more while they are short.
 * @param {Path[]} paths
 */
function levelsAtAGlance(paths) {
  /** @type {number[]} */
  const perLevel = [];
  for (const { level } of paths) perLevel[level] = (perLevel[level] ?? 0) + 1;
  let rows = 0;
  const tooMany = perLevel.findIndex((count) => (rows += count) > GLANCE_ROWS);
  return tooMany < 0 ? perLevel.length : Math.max(3, tooMany);
}

/**
 * Says how much of the subtree the outline accounts for.
 * @param {Path[]} paths
 * @param {boolean} final
 */
function summarise(paths, final) {
  const listed = plural(paths.length, 'path');
  if (!final) return `${listed} in the first ${plural(paths[0].size, 'node')}`;
  const deepest = paths.reduce((most, { level }) => Math.max(most, level), 0);
  let [tooDeep, tooWide] = [0, 0];
  for (const { level, omitted } of paths) {
    if (level === deepest) tooDeep += omitted;
    else tooWide += omitted;
  }
  const reasons = [
    tooDeep > 0 && `${plural(tooDeep, 'node')} below the first ${plural(deepest + 1, 'level')}`,
    tooWide > 0 && `${plural(tooWide, 'node')} past the first ${formatCount(LIMITS.width)} names under a path`,
  ].filter(Boolean);
  return reasons.length > 0 ? `${listed}. Left out: ${reasons.join(', and ')}.` : listed;
}

/** @param {number} ratio */
function formatRatio(ratio) {
  if (ratio < 0.01) return '<0.01';
  return ratio < 100 ? String(Number(ratio.toFixed(2))) : formatCount(Math.round(ratio));
}
