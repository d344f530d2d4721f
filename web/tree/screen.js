// The elements of the rows in view, and of the ancestors that are pinned above them.

import { selected } from '../state.js';
import { h } from '../ui/dom.js';
import { setChildren } from '../ui/list.js';
import { indentation } from './indent.js';
import { options } from './options.js';
import { RowView, UNBROKEN_PX } from './row.js';
import { Strip } from './strip.js';

/** @import { Page, Row } from './pager.js' */
/** @import { Content } from './row.js' */

// Shown above and below a match in a row that is taller than the screen.
const MATCH_MARGIN_PX = 56;

export class Screen {
  #rows = h('div', { class: 'tree-rows' });
  // The keys and the breadcrumb lead to the same rows.
  #pins = h('div', { class: 'tree-pins', 'aria-hidden': true });
  /** @type {Map<number, RowView>} by node */
  #drawn = new Map();
  /** @type {Map<number, RowView>} likewise */
  #pinned = new Map();
  #indent = indentation([1], 0);

  element = h('div', { class: 'tree-screen' }, this.#rows, this.#pins);
  /** A node whose row wraps even if the others do not, so that it is seen whole with no scrolling sideways. */
  revealed = -1;

  get empty() {
    return this.#drawn.size === 0;
  }

  clear() {
    this.revealed = -1;
    this.#drawn.clear();
    this.#pinned.clear();
    this.#rows.replaceChildren();
    this.#pins.replaceChildren();
  }

  /**
   * Draws a page's rows, but does not place them.
   * @param {Page} page
   * @param {Content} content
   * @param {number} width
   */
  draw({ rows, ancestors = [] }, content, width) {
    this.#indent = indentation([...ancestors, ...rows].map(({ depth }) => depth), width);
    this.element.classList.toggle('deep', this.#indent.deep);
    this.element.classList.toggle('cramped', width - this.#indent.widest < UNBROKEN_PX);
    this.element.style.setProperty('--step', `${this.#indent.step}px`);
    this.element.style.setProperty('--width', `${width}px`);
    this.#drawn = this.#fill(this.#rows, this.#drawn, rows, content);
    for (const { element, row } of this.#drawn.values()) {
      element.classList.toggle('wrapped', this.#wraps(row));
      setAttributes(element, {
        id: `node-${row.node}`,
        role: 'treeitem',
        tabindex: -1,
        'aria-level': row.depth,
        'aria-posinset': row.rank + 1,
        'aria-setsize': row.siblings,
        'aria-expanded': row.children ? row.open === true : null,
      });
    }
  }

  /** @param {Content} content */
  drawContent(content) {
    for (const view of this.#drawn.values()) view.drawContent(content);
  }

  /** @param {number} rowHeight of one line */
  measure(rowHeight) {
    const views = [...this.#drawn.values()];
    // While the tree is hidden, its rows have no height.
    const heights = views.map(({ element, row }) => (this.#wraps(row) ? Math.max(rowHeight, element.offsetHeight) : rowHeight));
    return new Strip(views.map(({ row }) => row), heights);
  }

  /**
   * Returns where in its row the match of a node lies, or else the start of the node.
   * @param {number} node
   * @returns {[number, number] | undefined}
   */
  partOf(node) {
    const part = this.#rows.querySelector(`[data-part="${node}"], #node-${node}`);
    const row = part?.closest('.tree-row');
    if (!part || !row) return undefined;
    const y = (part.querySelector('mark') ?? part).getBoundingClientRect().top - row.getBoundingClientRect().top;
    return [Math.max(0, y - MATCH_MARGIN_PX), y + MATCH_MARGIN_PX];
  }

  /**
   * @param {import('./position.js').Position} position
   * @param {Row[]} pins
   * @param {Content} content
   */
  place({ strip, top }, pins, content) {
    // A row that is only translated is neither laid out nor painted again.
    [...this.#drawn.values()].forEach(({ element }, i) => (element.style.translate = `0 ${strip.top(i) - Math.round(top)}px`));
    this.#pinned = this.#fill(this.#pins, this.#pinned, pins, content);
  }

  /**
   * Marks the selected row and the selected part of it.
   * @param {number | undefined} first the row in view from which the keys start if nothing is selected
   * @returns {HTMLElement | undefined} the row that the keys act on
   */
  markSelection(first) {
    const node = selected.get();
    const chosen = node === null ? undefined : [...this.#drawn.values()].find(({ row }) => row.node <= node && node <= row.last);
    const active = node ? chosen : this.#drawn.get(first ?? 0);
    for (const view of this.#drawn.values()) {
      setAttributes(view.element, { 'aria-selected': view === chosen });
      view.element.classList.toggle('tree-first', !node && view === active);
    }
    for (const part of this.#rows.querySelectorAll(`.selected:not([data-part="${node}"])`)) part.classList.remove('selected');
    for (const part of chosen?.element.querySelectorAll(`[data-part="${node}"]`) ?? []) part.classList.toggle('selected', true);
    return active?.element;
  }

  /**
   * Returns the row that holds an element.
   * @param {EventTarget | null} target
   */
  rowAt(target) {
    const element = target instanceof Element ? target.closest('.tree-row') : null;
    const view = [...this.#drawn.values(), ...this.#pinned.values()].find((view) => view.element === element);
    return view && { row: view.row, pinned: element?.parentElement === this.#pins };
  }

  /** @param {Row} row */
  #wraps({ node, last, prose }) {
    return options.wrap.get() || prose === true || (node <= this.revealed && this.revealed <= last);
  }

  /**
   * Makes some rows the children of an element, and keeps the views of those that were there.
   * @param {HTMLElement} parent
   * @param {Map<number, RowView>} before
   * @param {Row[]} rows
   * @param {Content} content
   */
  #fill(parent, before, rows, content) {
    const views = rows.map((row) => {
      const view = before.get(row.node) ?? new RowView(row);
      view.drawLabels(row);
      view.drawContent(content);
      view.indent(this.#indent.level(row.depth));
      return view;
    });
    // All at once is quicker than one by one.
    if (!rows.some(({ node }) => before.has(node))) parent.replaceChildren();
    setChildren(parent, views.map(({ element }) => element));
    return new Map(views.map((view) => [view.row.node, view]));
  }
}

/**
 * Sets only the attributes that differ, since even the same value has the element's style worked out again.
 * @param {HTMLElement} element
 * @param {Record<string, string | number | boolean | null>} attributes
 */
function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === null) element.removeAttribute(name);
    else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
  }
}
