// The Table tab. It follows the settings in the shared state, which the address holds too.

import { Coalescer } from '../lib/coalescer.js';
import { current, table, view } from '../state.js';
import { h, loadStyles } from '../ui/dom.js';
import { Fault } from '../ui/fault.js';
import { addShortcut } from '../ui/shortcuts.js';
import { recordChooser } from './records.js';
import { decode, encode } from './settings.js';
import { TableView } from './view.js';

/** @type {[string[], string][]} */
const KEYS = [
  [['Enter'], 'Go to the node of a row; on a header, sort'],
  [['f'], 'Filter and profile the column'],
  [['Shift+F10', 'Alt+ArrowDown'], 'Open the menu of a cell or header'],
  [['Ctrl+c'], 'Copy the cells, which Shift and the arrows select'],
  [['Shift+ArrowLeft', 'Shift+ArrowRight'], 'On a header, resize the column; with Ctrl, move it'],
];

/** @param {HTMLElement} container */
export async function mount(container) {
  await Promise.all(['table.css', 'profile.css'].map((name) => loadStyles(new URL(name, import.meta.url))));
  const tab = new TableTab();
  container.append(tab.element);
  // A document and its settings change one after the other, and must be seen together.
  const updating = new Coalescer(async () => tab.update());
  for (const cause of [current, view, table]) cause.subscribe(updating.request);
  for (const [keys, label] of KEYS) addShortcut({ group: 'Table', keys, label });
}

class TableTab {
  /** @type {TableView | undefined} */
  #view;
  element = h('div', { class: 'table-view' });

  update() {
    const session = current.get();
    const text = table.get();
    if (this.#view?.session !== session) this.#show();
    if (!session || view.get() !== 'table') return;
    if (text === null) return this.#show(recordChooser(session));
    if (this.#view && encode(this.#view.settings) === text) return;

    let settings;
    try {
      settings = decode(text);
    } catch (error) {
      const fault = new Fault('alert');
      fault.show(Object.assign(/** @type {Error} */ (error), { retryable: false }), () => {});
      return this.#show(fault.element, recordChooser(session));
    }
    if (!this.#view || JSON.stringify(this.#view.settings.rows) !== JSON.stringify(settings.rows)) {
      const made = new TableView(session, settings, (changed) => table.set(encode(changed)));
      this.#show(made.element);
      this.#view = made;
      // What asked for the table is gone or hidden, unless it was the tab itself.
      if (!document.activeElement?.closest('.toolbar')) made.grid.focus();
    }
    this.#view.update(settings);
  }

  /** @param {HTMLElement[]} content */
  #show(...content) {
    this.#view?.close();
    this.#view = undefined;
    this.element.replaceChildren(...content);
  }
}
