// What the inspector's sections are made of.

import { h } from '../ui/dom.js';
import { copy, download } from '../ui/export.js';
import { formatCount } from '../ui/format.js';
import { iconButton } from '../ui/icons.js';

/** @import { Child } from '../ui/dom.js' */

/**
 * @typedef {object} Showing What the sections about one node share.
 * @property {import('../engine/index.js').Session} session
 * @property {import('../engine/calls.js').query.Spec} [query] the text search whose matches are marked
 * @property {AbortSignal} signal aborts when the panel moves on
 * @property {import('../ui/fault.js').Fault} fault
 * @property {(file: File) => unknown} open shows a file as a document of its own
 */

/**
 * @param {string} title
 * @param {object} head which stays in sight while the content scrolls
 * @param {string} [head.amount]
 * @param {Child[]} [head.buttons]
 * @param {Child[]} [head.tools] for the lines below
 * @param {Child[]} content
 */
export function section(title, { amount, buttons = [], tools = [] }, ...content) {
  const heading = h('div', { class: 'inspector-heading' }, h('h3', { class: 'caption' }, title), h('span', { class: 'muted' }, amount), buttons);
  return h('div', { class: 'inspector-section' }, h('div', { class: 'inspector-head' }, heading, tools), content);
}

/**
 * Builds the box that holds a section's content, and takes the keyboard for scrolling it.
 * @param {string} label
 * @param {Child[]} content
 */
export function contentBox(label, ...content) {
  return h('div', { class: 'inspector-content pane-content', tabindex: 0, role: 'group', 'aria-label': label }, content);
}

/**
 * @param {Showing['session']} session
 * @param {import('../ui/export.js').Export} what
 */
export function exportButtons(session, what) {
  return [iconButton('copy', `Copy ${what.noun}`, () => copy(session, what)), iconButton('download', `Download ${what.noun}`, () => download(session, what))];
}

/**
 * Returns the ranges to mark in each of some texts.
 * @param {Showing} showing
 * @param {string[]} texts
 */
export async function marksIn({ session, query }, texts) {
  const found = query ? await session.call('matches', { query, texts }) : [];
  return texts.map((_, i) => found[i]?.whole);
}

/**
 * Scrolls the panel so that an element is in the middle. Unlike scrollIntoView, this moves nothing else.
 * @param {Element | null | undefined} element
 */
export function centre(element) {
  const panel = element?.closest('.side');
  if (!element || !panel) return;
  panel.scrollTop += element.getBoundingClientRect().top - panel.getBoundingClientRect().top - panel.clientHeight / 2;
}

/**
 * Scrolls the panel back to the start of an element's section, if that has gone by.
 * @param {Element} element
 */
export function rewind(element) {
  const [section, panel] = [element.closest('.inspector-section'), element.closest('.side')];
  if (section && panel) panel.scrollTop += Math.min(0, section.getBoundingClientRect().top - panel.getBoundingClientRect().top);
}

/** The controls that turn pages, which count from 0. */
export class Pager {
  #pages;
  #index = 0;
  #previous;
  #next;
  #field;

  /**
   * @param {number} pages
   * @param {(index: number) => void} onTurn
   */
  constructor(pages, onTurn) {
    /** @param {number} index */
    const turn = (index) => {
      this.show(Number.isNaN(index) ? this.#index : Math.max(0, Math.min(Math.trunc(index), pages - 1)));
      onTurn(this.#index);
    };
    this.#pages = pages;
    this.#previous = iconButton('left', 'Previous page', () => turn(this.#index - 1));
    this.#next = iconButton('right', 'Next page', () => turn(this.#index + 1));
    this.#field = h('input', { class: 'field number', type: 'number', min: 1, max: pages, 'aria-label': 'Page' });
    this.#field.addEventListener('change', () => turn(this.#field.valueAsNumber - 1));
    const controls = [this.#previous, this.#field, `of ${formatCount(pages)}`, this.#next];
    this.element = h('div', { class: 'inspector-pager', hidden: pages === 1 }, controls);
    this.show(0);
  }

  /** @param {number} index */
  show(index) {
    this.#index = index;
    this.#field.value = String(index + 1);
    // A disabled button would lose the focus.
    this.#previous.ariaDisabled = String(index === 0);
    this.#next.ariaDisabled = String(index === this.#pages - 1);
  }
}
