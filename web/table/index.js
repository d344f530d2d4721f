// The dialog that shows repeated elements as a table, and exports them.

import { current, reveal } from '../state.js';
import { openDialog } from '../ui/dialog.js';
import { byId, h, loadStyles } from '../ui/dom.js';
import { CSV, stream } from '../ui/export.js';
import { Fault } from '../ui/fault.js';
import { formatCount } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { showError } from '../ui/notices.js';
import { Progress } from '../ui/progress.js';
import { documentText, visibleText } from '../ui/text.js';
import { Grid } from './grid.js';

/** @import { Session } from '../engine/index.js' */
/** @typedef {import('../engine/calls.js').old.Kind} Kind */
/** @typedef {import('../engine/calls.js').ViewerCalls['tables']['result']} Choice */

const styles = loadStyles(new URL('table.css', import.meta.url));

/**
 * Opens the table of a node's children, or of the node and its siblings.
 * @param {Session} session
 * @param {number} node
 * @param {boolean} siblings
 */
export async function openTable(session, node, siblings) {
  await styles;
  await new TableDialog(session).load(node, siblings);
}

class TableDialog {
  #session;
  #fault = new Fault('alert');
  #progress = new Progress();
  #exports = h('div', { class: 'sheet-exports' });
  #body = h('div', { class: 'sheet' });
  #dialog = openDialog('Table', this.#fault.element, this.#progress.element, this.#exports, this.#body);

  /** @param {Session} session */
  constructor(session) {
    this.#session = session;
    this.#dialog.classList.add('large', 'sheet-dialog');
    const unsubscribe = current.subscribe((now) => now !== session && this.#dialog.close());
    this.#dialog.addEventListener('close', () => {
      unsubscribe();
      this.#progress.cancel();
      // Exports go on, and can still be cancelled.
      byId('status').prepend(...this.#exports.children);
    });
  }

  /**
   * @param {number} node
   * @param {boolean} siblings
   */
  async load(node, siblings) {
    try {
      /** @type {Choice} */
      const choice = await this.#progress.run('Counting children', (work) =>
        this.#session.job('tables', { node, siblings }, work),
      );
      if (choice.kinds) this.#show(choice, choice.kinds);
      else this.#body.append(nothingRepeats(choice));
    } catch (error) {
      if (error instanceof Error && error.name === 'AbortError') this.#dialog.close();
      this.#fault.show(error, () => this.load(node, siblings));
    }
  }

  /**
   * @param {Choice} choice
   * @param {Kind[]} kinds
   */
  #show({ start, path, complete }, kinds) {
    const options = kinds.map(({ name, count }) =>
      h('option', { selected: name === start.name }, `${visibleText(name)} (${formatCount(count)})`),
    );
    const rare = !complete && h('option', { disabled: true }, 'Rarer names are not listed');
    const chooser = h('select', { class: 'field mono' }, options, rare);
    const rowField = h('input', { class: 'field number', type: 'number', min: 1 });
    const kind = () => kinds[chooser.selectedIndex];
    const makeGrid = () => {
      Object.assign(rowField, { value: '', max: String(kind().count) });
      this.#fault.clear();
      return new Grid(this.#session, start.parent, kind(), { onChoose: (row) => this.#goTo(row), onError: this.#fault.show });
    };
    let grid = makeGrid();

    chooser.addEventListener('change', () => {
      const old = grid;
      grid = makeGrid();
      old.element.replaceWith(grid.element);
    });
    rowField.addEventListener('change', () => rowField.value && grid.select(rowField.valueAsNumber - 1));
    const onclick = () => this.#export(start.parent, kind().name);
    const controls = h(
      'div',
      { class: 'sheet-controls' },
      h('code', { class: 'truncate' }, documentText(path)),
      h('label', {}, 'Rows ', chooser),
      h('label', {}, 'Go to row ', rowField),
      h('button', { type: 'button', class: 'button', onclick }, icon('download'), 'Export CSV'),
    );
    this.#body.append(controls, grid.element);
    grid.select(start.index);
    grid.focus();
  }

  /** @param {number} node */
  #goTo(node) {
    this.#dialog.close();
    reveal(node);
  }

  /**
   * @param {number} node
   * @param {string} name
   */
  async #export(node, name) {
    const home = () => (this.#dialog.open ? this.#exports : byId('status'));
    const retry = () => this.#export(node, name);
    try {
      await stream(this.#session, CSV, { nodes: { kind: 'children', node, title: name } }, name, home);
    } catch (error) {
      if (this.#dialog.open) this.#fault.show(error, retry);
      else showError(error, { title: 'Could not export the table', retry });
    }
  }
}

/** @param {Choice} choice */
function nothingRepeats({ path, complete }) {
  const lead = complete ? 'No child element repeats under ' : 'No common child element was found under ';
  return h('p', { class: 'empty' }, lead, h('code', {}, documentText(path)), '.');
}
