import { Coalescer } from '../lib/coalescer.js';
import { sought } from '../state.js';
import { h } from '../ui/dom.js';
import { iconButton } from '../ui/icons.js';
import { documentText } from '../ui/text.js';
import { centre, Pager, rewind } from './parts.js';

/** @typedef {import('../engine/calls.js').ViewerCalls['valuePage']['result']} Page */

/** A longer value is searched for its match only if it is known to have one. */
const SEEK_BYTES = 1e6;

/** A value of any size as it is written, a page at a time, with a way from one match to the next. */
export class PagedText {
  #showing;
  #node;
  #page;
  #pager;
  #wanted = { page: 0, step: 0 };
  /** The mark that was last gone to. */
  #at = 0;
  #stepper = h(
    'div',
    { class: 'inspector-pager', hidden: true },
    'Match',
    iconButton('up', 'Previous match in the value', () => this.#step(-1)),
    iconButton('down', 'Next match in the value', () => this.#step(1)),
  );

  element = h('pre', { class: 'inspector-value' });

  /**
   * @param {import('./parts.js').Showing} showing
   * @param {number} node the leaf that holds it
   * @param {Page} first
   * @param {() => void} onFound follows the first match, if that is on a later page
   */
  constructor(showing, node, first, onFound) {
    this.#showing = showing;
    this.#node = node;
    this.#page = first;
    this.#pager = new Pager(first.pages, (page) => this.#load(page, 0));
    this.tools = h('div', { class: 'inspector-tools' }, this.#pager.element, this.#stepper);
    this.#draw(first, 0);
    const worthReading = first.bytes <= SEEK_BYTES || sought.get()?.hasHit(node, node);
    if (showing.query && !first.marks && first.pages > 1 && worthReading) void this.#findFirst(onFound);
  }

  /**
   * This may read the whole value, so the first page is on show meanwhile, and the user may turn it.
   * @param {() => void} onFound
   */
  async #findFirst(onFound) {
    const before = this.#wanted;
    // The value is worth reading without its match, and the search reports its own failures.
    const page = await this.#fetch({ page: 1, step: 1 }).catch(() => undefined);
    if (!page?.marks || this.#wanted !== before) return;
    onFound();
    this.#draw(page, 1);
  }

  /** @param {1 | -1} step */
  #step(step) {
    const { index, pages, marks = [] } = this.#page;
    if (marks[this.#at + step] || pages === 1) this.#goToMark((this.#at + step + marks.length) % marks.length);
    else this.#load((index + step + pages) % pages, step);
  }

  /**
   * @param {number} page
   * @param {number} step if not 0, the way to go on from there to a page with a match
   */
  #load(page, step) {
    this.#wanted = { page, step };
    this.#loading.request();
  }

  /** @type {Coalescer} */
  #loading = new Coalescer(async () => {
    const wanted = this.#wanted;
    try {
      const page = await this.#fetch(wanted);
      if (wanted === this.#wanted) this.#draw(page, wanted.step);
    } catch (error) {
      this.#showing.fault.show(error, this.#loading.request);
    }
  });

  /** @param {{page: number, step: number}} wanted */
  #fetch(wanted) {
    const { session, query, signal } = this.#showing;
    const params = { node: this.#node, query, ...wanted };
    return wanted.step === 0 ? session.call('valuePage', params) : session.job('valuePage', params, { signal });
  }

  /**
   * @param {Page} page
   * @param {number} step
   */
  #draw(page, step) {
    const { text, index, pages, marks = [] } = (this.#page = page);
    this.element.replaceChildren(documentText(text, { multiline: true, marks }));
    this.#pager.show(index);
    if (marks.length > (pages === 1 ? 1 : 0)) this.#stepper.hidden = false;
    rewind(this.element);
    if (marks.length > 0) this.#goToMark(step < 0 ? marks.length - 1 : 0);
  }

  /** @param {number} at */
  #goToMark(at) {
    const marks = this.element.querySelectorAll('mark');
    marks[this.#at]?.removeAttribute('aria-current');
    this.#at = at;
    marks[at].ariaCurrent = 'true';
    centre(marks[at]);
  }
}
