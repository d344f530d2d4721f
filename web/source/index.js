// The Source tab: the document's text, tied both ways to the selected node.

import { exactSession } from '../engine/exact.js';
import { Coalescer } from '../lib/coalescer.js';
import { current, lastMove, reveal, selected, sourcePlace, view } from '../state.js';
import { openGoToDialog } from '../tree/goto.js';
import { h, loadStyles } from '../ui/dom.js';
import { copy, PLAIN_TEXT } from '../ui/export.js';
import { Fault } from '../ui/fault.js';
import { formatCount } from '../ui/format.js';
import { together } from '../ui/observable.js';
import { addShortcut } from '../ui/shortcuts.js';
import { visibleText } from '../ui/text.js';
import { Caret, START } from './caret.js';
import { listenForKeys, listenForMouse } from './input.js';
import { Strip } from './strip.js';

/** @import { Session, SourcePlace } from '../state.js' */

/** @type {[string[], string][]} */
const KEYS = [
  [['ArrowUp', 'ArrowDown'], 'Move by a line; with Shift, select text'],
  [['ArrowLeft', 'ArrowRight'], 'Move to the previous or next node'],
  [['Enter'], 'Show the node in the tree'],
  [['Ctrl+c'], 'Copy the selected text'],
];

/** @param {HTMLElement} container */
export async function mount(container) {
  await loadStyles(new URL('source.css', import.meta.url));
  const tab = new SourceTab();
  container.append(tab.element);
  for (const [keys, label] of KEYS) addShortcut({ group: 'Source', keys, label });
  const when = () => current.get() !== null && view.get() === 'source';
  addShortcut({ group: 'Source', keys: ['Ctrl+g'], label: 'Go to a line', run: openGoToDialog, when });
}

class SourceTab {
  #fault = new Fault('alert');
  #strip = new Strip({ onRows: () => this.#mark(), onError: this.#fault.show });
  #caret = new Caret(this.#strip, () => this.#describeCaret());
  #about = h('p', { class: 'source-about' });
  #position = h('span', { class: 'source-position' });
  #copy = button('Copy', () => this.#copySelection());
  /** @type {Coalescer} */
  #updating = new Coalescer(() => this.#update().catch((error) => this.#fault.show(error, this.#updating.request)));

  /** @type {{session: Session, text: Session} | undefined} the document, and the session that has its text */
  #shown;
  /** @type {number | null | undefined} the selected node that the caret was last put at, or came from */
  #node;
  /** @type {SourcePlace | null} */
  #granted = null;
  /** Whether the tree has yet to be taken to the selected node. */
  #treeIsBehind = false;
  #focusIsDue = false;

  element = h(
    'div',
    { class: 'source-view' },
    h(
      'div',
      { class: 'bar source-bar' },
      this.#about,
      h('div', { class: 'source-controls' }, this.#copy, this.#position, button('Go to…', openGoToDialog)),
    ),
    this.#fault.element,
    this.#strip.element,
  );

  constructor() {
    const parts = {
      strip: this.#strip,
      caret: this.#caret,
      select: this.#select,
      commands: {
        Enter: () => this.#toTree(),
        Escape: () => this.#caret.selection() !== undefined && this.#caret.moveTo(this.#caret.point),
        'Ctrl+a': () => this.#caret.selectAll(),
        'Ctrl+c': () => this.#copySelection(),
      },
    };
    listenForKeys(parts);
    listenForMouse(parts);
    for (const cause of [current, view, selected, sourcePlace]) cause.subscribe(this.#updating.request);
    current.subscribe((session) => (this.element.hidden = !session));
    lastMove.subscribe((move) => {
      if (move?.kind !== 'reveal') return;
      [this.#node, this.#treeIsBehind, this.#focusIsDue] = [undefined, false, view.get() === 'source' && Boolean(move.focus)];
      this.#updating.request();
    });
  }

  async #update() {
    const session = current.get();
    if (this.#shown && this.#shown.session !== session) {
      [this.#shown, this.#node, this.#treeIsBehind] = [undefined, undefined, false];
      this.#strip.show(undefined);
      this.#caret.moveTo(undefined);
    }
    const node = selected.get();
    if (view.get() === 'tree' && this.#treeIsBehind && node !== null) reveal(node, { focus: this.#focusIsDue });
    if (!session || view.get() !== 'source') return;
    if (!this.#shown) return this.#open(session);

    const place = sourcePlace.get() === this.#granted ? null : sourcePlace.get();
    if (!place && node === this.#node) return;
    this.#fault.clear();
    const { text } = this.#shown;
    const spot = place || node ? await locate(text, place ?? { node: node ?? 0 }) : undefined;
    if (session !== current.get() || node !== selected.get()) return; // and another update is due
    [this.#node, this.#granted] = [node, place ?? this.#granted];
    this.#caret.moveTo(spot?.point);
    this.#mark();
    if (spot || this.#strip.rows.length === 0) this.#strip.reveal(spot?.point ?? START);
    if (place || this.#focusIsDue) this.#strip.viewport.focus({ preventScroll: true });
    this.#treeIsBehind ||= place !== null;
    this.#focusIsDue = false;
  }

  /** @param {Session} session */
  async #open(session) {
    this.#fault.clear();
    this.#about.replaceChildren('Reading…');
    const text = await exactSession(session);
    const numbered = text.info.format.folder || (await text.call('line', { node: 0 })) > 0;
    this.#shown = { session, text };
    this.#about.replaceChildren(...describe(text, numbered));
    this.#strip.show(text);
    this.#updating.request();
  }

  /** @type {(node: number | undefined, kind: 'step' | 'pick') => void} */
  #select = (node, kind) => {
    if (node === undefined || node === selected.get()) return;
    [this.#node, this.#treeIsBehind] = [node, true];
    together(() => {
      lastMove.set({ node, kind });
      selected.set(node);
    });
    this.#mark();
  };

  #mark() {
    for (const row of this.#strip.rows) row.mark(selected.get());
    this.#caret.draw();
  }

  #describeCaret() {
    const { point } = this.#caret;
    const row = point && this.#strip.find(point.place);
    if (row || !point) this.#position.textContent = row && point ? position(row, point.unit) : '';
    this.#copy.hidden = !this.#caret.selection();
  }

  #toTree() {
    [this.#treeIsBehind, this.#focusIsDue] = [true, true];
    view.set('tree');
  }

  #copySelection() {
    const [text, range] = [this.#shown?.text, this.#caret.selection()];
    if (!text || !range) return false;
    return copy(text, { ...PLAIN_TEXT, noun: 'text', part: 'selection', write: (job) => text.job('source.text', range, job) });
  }
}

/**
 * A rebuilt text has no columns, so there a node on the line is the better guide.
 * @param {Session} text
 * @param {SourcePlace} place
 */
async function locate(text, { node, line, column }) {
  const begins = line && !(column && text.info.fileBytes) ? await text.call('line', { node }) : undefined;
  return text.call('source.locate', begins === line || begins === 0 ? { node } : { line, column, node });
}

/**
 * @param {import('./row.js').RowView} row
 * @param {number} unit
 */
function position({ row: { file, line, column }, text }, unit) {
  if (file) return visibleText(line ? `${file}, line ${formatCount(line)}` : file);
  if (!line) return '';
  return `Line ${formatCount(line)}${column ? `, column ${formatCount(column + [...text.slice(0, unit)].length)}` : ''}`;
}

/**
 * @param {Session} session
 * @param {boolean} numbered
 */
function describe({ complete, info }, numbered) {
  if (info.fileBytes) return [h('strong', {}, 'Exact text')];
  const lines = numbered ? 'Quotes, escapes and spacing may differ.' : 'It has no line numbers: pack its source again for them.';
  return [h('strong', {}, 'Rebuilt text'), ` from ${complete ? 'the blob' : 'the part read so far'}. ${lines}`];
}

/**
 * @param {string} label
 * @param {() => unknown} onclick
 */
function button(label, onclick) {
  return h('button', { type: 'button', class: 'button quiet', onclick }, label);
}
