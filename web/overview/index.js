// The Overview tab: an icicle chart above the outline of label paths. Both are of the part zoomed to.

import { current, reveal, selected, view } from '../state.js';
import { h, loadStyles } from '../ui/dom.js';
import { addShortcut } from '../ui/shortcuts.js';
import { splitter } from '../ui/splitter.js';
import { documentText } from '../ui/text.js';
import { Icicle } from './icicle.js';
import { nameOf } from './label.js';
import { Outline } from './outline.js';
import { PathProfile } from './profile.js';

/** @import { Session } from '../engine/index.js' */
/** @import { Cell } from './cell.js' */
/** @typedef {{first: number, siblings: number, label: string}} Focus */

/** @type {Focus} */
const DOCUMENT = { first: 0, siblings: 1, label: 'Document' };
// The steps of the trail that show after the first.
const TRAIL_STEPS = 4;

/** @param {HTMLElement} container */
export async function mount(container) {
  await Promise.all(['overview.css', '../table/profile.css'].map((name) => loadStyles(new URL(name, import.meta.url))));
  const overview = new Overview();
  container.append(overview.element);
  for (const cause of [current, view]) cause.subscribe(() => overview.update());
  addShortcut({ group: 'Overview', keys: ['Enter'], label: 'Go to the node of a cell or path' });
  addShortcut({ group: 'Overview', keys: ['+', '-'], label: 'Zoom the chart in to a cell, or out' });
  addShortcut({ group: 'Overview', keys: ['f'], label: 'Profile the values of a path' });
  addShortcut({ group: 'Overview', keys: ['t'], label: 'Show a path as a table' });
}

class Overview {
  /** @type {Session | null} the document that is drawn */
  #session = null;
  /** The zooms that led here, the present one last. */
  #trail = [DOCUMENT];
  #clickZooms = false;

  #icicle = new Icicle({
    onChoose: (cell, event) => this.#chose(cell, event),
    onZoomIn: (cell) => this.#zoomIn(cell),
    onZoomOut: () => this.#zoomOut(),
  });
  /** @type {Outline} */
  #outline = new Outline((path, name) => this.#session && this.#profile.show(this.#session, path, name));
  #profile = new PathProfile(() => this.#outline.focus());
  #steps = h('nav', { class: 'overview-trail', 'aria-label': 'Zoom' });
  #out = h('button', { type: 'button', class: 'button', onclick: () => this.#zoomOut() }, 'Zoom out');
  #toSelected = h('button', { type: 'button', class: 'button', onclick: () => this.#zoomToSelected() }, 'Zoom to selected');
  #waiting = h('p', { class: 'empty' }, 'The overview appears when the whole file has been read.');
  #content = h(
    'div',
    { class: 'overview overview-main' },
    h('div', { class: 'bar' }, this.#steps, this.#out, this.#toSelected, this.#clickSwitch()),
    this.#icicle.element,
    splitter(this.#icicle.element, 'chart'),
    this.#outline.element,
  );
  element = h('div', { class: 'workspace' }, this.#waiting, this.#content, splitter(this.#profile.element, 'profile'), this.#profile.element);

  /** Draws the current document, if the tab is on show and has not drawn it yet. */
  update() {
    const session = current.get();
    if (session !== this.#session) {
      this.#session = null;
      this.#icicle.clear();
      this.#outline.clear();
      this.#profile.close();
    }
    if (!session || view.get() !== 'overview') return;
    this.#waiting.hidden = session.complete;
    this.#content.hidden = !session.complete;
    this.#toSelected.disabled = !selected.get();
    this.#icicle.mark(selected.get());
    if (session.complete && !this.#session) {
      this.#session = session;
      this.#show([DOCUMENT]);
    }
  }

  /** @param {Focus[]} trail */
  #show(trail) {
    if (!this.#session) return;
    const hadFocus = this.#steps.contains(document.activeElement) || document.activeElement === this.#out;
    this.#trail = trail;
    this.#out.disabled = trail.length === 1;
    this.#drawTrail();
    if (hadFocus && !this.#out.matches(':focus:enabled')) this.#steps.querySelector('button')?.focus();
    this.#icicle.show(this.#session, trail[trail.length - 1]);
    // A band is no subtree, so the outline stays with the last node.
    const { first, label } = trail.findLast(({ siblings }) => siblings === 1) ?? DOCUMENT;
    this.#outline.show(this.#session, first, first === 0 ? 'the document' : label);
  }

  #drawTrail() {
    const trail = this.#trail;
    const steps = trail.map(({ label }, i) => {
      if (i > 0 && i < trail.length - TRAIL_STEPS) return i === 1 ? [h('span', { class: 'muted' }, '…')] : [];
      const onclick = () => this.#show(trail.slice(0, i + 1));
      const attributes = { type: 'button', class: 'button quiet', 'aria-current': i === trail.length - 1, onclick };
      return [h('button', attributes, h('span', { class: 'truncate' }, documentText(label)))];
    });
    this.#steps.replaceChildren(...steps.flat());
  }

  /**
   * @param {Cell} cell
   * @param {MouseEvent} event
   */
  #chose(cell, event) {
    // A click with no count came from the keyboard, which has its own keys for zooming.
    const zooms = event.detail > 0 && this.#clickZooms !== event.shiftKey;
    if (zooms || cell.siblings > 1) this.#zoomIn(cell);
    else reveal(cell.first);
  }

  /** @param {Cell} cell */
  #zoomIn(cell) {
    const { first, siblings } = cell;
    const focus = this.#trail[this.#trail.length - 1];
    if (focus.first === first && focus.siblings === siblings) return;
    this.#show([...this.#trail, { first, siblings, label: nameOf(cell) }]);
  }

  #zoomOut() {
    if (this.#trail.length > 1) this.#show(this.#trail.slice(0, -1));
  }

  #zoomToSelected() {
    const first = selected.get();
    if (first) this.#show([DOCUMENT, { first, siblings: 1, label: `node ${first}` }]);
  }

  #clickSwitch() {
    const buttons = ['Go to node', 'Zoom in'].map((label, i) => {
      const onclick = () => {
        this.#clickZooms = i === 1;
        buttons.forEach((button, j) => (button.ariaPressed = String(i === j)));
      };
      return h('button', { type: 'button', class: 'button', 'aria-pressed': i === 0, onclick }, label);
    });
    const group = { class: 'overview-switch', role: 'group', 'aria-label': 'Click to', title: 'Shift-click does the other' };
    return h('div', group, h('span', { class: 'muted wide-only' }, 'Click to:'), buttons);
  }
}
