// One set of rows on show: its bars, its grid and its side panel.

import { reveal } from '../state.js';
import { h } from '../ui/dom.js';
import { Fault } from '../ui/fault.js';
import { formatCount, plural } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { openPopup, popupButton } from '../ui/popup.js';
import { splitter } from '../ui/splitter.js';
import { documentText, visibleText } from '../ui/text.js';
import { drawChips } from './chips.js';
import { openColumnList } from './columns.js';
import { TableData } from './data.js';
import { fitWidth, lengthOf, MAX_WIDTH, MIN_WIDTH } from './draw.js';
import { copySelection, openCommand, openExportMenu } from './exports.js';
import { Grid } from './grid.js';
import { openCellMenu, openHeaderMenu } from './menus.js';
import { ColumnPanel } from './panel.js';
import { describeTable } from './passes.js';
import { nameRows, recordChooser } from './records.js';
import { HEADER } from './selection.js';
import { directionOf, move, showAll, sortBy, tweak } from './settings.js';

/** @import { Session } from '../engine/index.js' */
/** @import { Place } from './selection.js' */
/** @import { Column, Settings } from './settings.js' */

const PARTS = { column: 'The column', filter: 'The filter on', sort: 'The sort by', each: 'A row for each' };
const PREVIEW_NOTE = 'These rows are only from the start of the file. The rest, and saving, follow when it has been read.';

export class TableView {
  #onChange;
  #fault = new Fault('alert');
  #panel = new ColumnPanel(this);
  /** @type {Map<string, number>} the characters in each column's longest cell */
  #lengths = new Map();
  /** The columns that have been measured for the rows on show. They hold still as the user scrolls. */
  #measured = new Set();
  /** @type {string | undefined} a column to go to once it is on show */
  #goal;
  /** @type {number | undefined} a node whose row to go to once it is listed */
  #sought;
  #described = '';

  /** A word for the rows. */
  name = 'table';
  /** @type {Column[]} */
  columns = [];
  /** @type {Column[]} those that are not hidden */
  visible = [];

  grid = new Grid({
    cellAt: (place) => this.cellAt(place),
    onRange: ({ from, to }, columns) => {
      const exprs = this.visible.slice(columns.from, columns.to).map(({ expr }) => expr);
      this.data.shown?.cells.want({ from, to, exprs, count: this.data.shown.list.length });
    },
    onSelect: () => this.#showSelection(),
    onOpen: (row) => this.open(row),
    onCopy: () => copySelection(this, false),
    onMenu: (place, anchor) => (place.row === HEADER ? openHeaderMenu(this, place.column, anchor) : openCellMenu(this, place, anchor)),
    onSort: (column, keep) => this.#cycleSort(this.visible[column].expr, keep),
    onProfile: (column) => this.profile(this.visible[column].expr),
    onResize: (column, width) => this.resize(column, width),
    onReorder: (column, to) => this.reorder(column, to),
  });

  #title = h('b', { class: 'truncate' });
  #count = h('span', { class: 'table-count', role: 'status' });
  #chips = h('ul', { class: 'bar table-chips', 'aria-label': 'Filters and sort' });
  #flaws = h('div');
  #blank = h('div', { class: 'empty table-blank' });
  #query = h('code', { class: 'truncate muted' });
  #selection = h('span', { class: 'muted number wide-only' });
  #rowField = h('input', { class: 'field number', type: 'number', min: 1, placeholder: 'Go to row', 'aria-label': 'Go to row', onchange: () => this.#goToRow() });
  #buttons = [
    popupButton('columns', 'Columns', (button) => openColumnList(this, button)),
    popupButton('download', 'Export', (button) => openExportMenu(this, button)),
  ];
  #filterButton = h(
    'button',
    { type: 'button', class: 'button', 'aria-label': 'Filter', onclick: () => this.#togglePanel() },
    icon('filter'),
    h('span', { class: 'wide-only' }, 'Filter'),
  );

  /**
   * @param {Session} session
   * @param {Settings} settings
   * @param {(settings: Settings) => void} onChange must lead to `update`
   */
  constructor(session, settings, onChange) {
    this.session = session;
    this.settings = settings;
    this.#onChange = onChange;
    if (settings.rows.kind === 'siblings') this.#sought = settings.rows.node;
    this.data = new TableData(session, settings.rows, {
      onChange: () => this.#draw(),
      onRows: () => {
        this.#measured.clear();
        this.#fault.clear();
        this.#draw();
        this.grid.toTop();
      },
      onCells: (exprs) => this.#measure(exprs),
      onError: (error, retry) => {
        this.#fault.show(error, retry);
        if (!this.data.survey) this.#blank.replaceChildren();
      },
    });
    this.element = this.#build();
    this.#draw();
    // The table will say what is wrong, if the name cannot be read.
    nameRows(session, settings.rows).catch(() => ({ name: 'table', phrase: 'Rows' })).then(({ name, phrase }) => {
      this.name = name;
      this.#title.replaceChildren(documentText(phrase));
    });
  }

  /** @param {Settings} settings with the same rows */
  update(settings) {
    this.settings = settings;
    this.data.update(settings);
  }

  /**
   * @param {Settings} settings
   * @param {string} [goal] a column to go to
   */
  change(settings, goal) {
    this.#goal = goal;
    this.update(settings);
    this.#onChange(settings);
  }

  close() {
    this.data.close();
    this.#panel.close();
    this.element.remove();
  }

  /** @param {string} expr */
  nameOf(expr) {
    return this.columns.find((column) => column.expr === expr)?.name ?? (expr || 'value');
  }

  /** @param {Place} place */
  cellAt({ row, column }) {
    return this.data.shown?.cells.get(row)?.cells.get(this.visible[column].expr);
  }

  /**
   * Goes to a row's node in the tree.
   * @param {number} row
   */
  async open(row) {
    const { shown } = this.data;
    try {
      const found = shown?.cells.get(row) ?? (await shown?.list.slice(row, row + 1))?.[0];
      if (found) reveal(found.node);
    } catch (error) {
      this.#fault.show(error, () => this.open(row));
    }
  }

  /**
   * Opens the side panel on a column, or closes it.
   * @param {string | undefined} expr
   */
  profile(expr, focus = true) {
    this.#panel.expr = expr;
    this.#draw();
    const column = this.visible.findIndex((other) => other.expr === expr);
    if (column >= 0) this.grid.scrollToColumn(column);
    if (expr === undefined) this.grid.focus();
    // A phone's keyboard would cover the profile.
    else if (focus && !matchMedia('(pointer: coarse)').matches) this.#panel.focus();
  }

  /**
   * @param {number} column
   * @param {number | undefined} width
   */
  resize(column, width) {
    const { name, expr } = this.visible[column];
    this.change(tweak(this.settings, expr, { width: width ?? fitWidth(name, this.#longest(expr), true) }));
  }

  /**
   * @param {number} column
   * @param {number} to
   */
  reorder(column, to) {
    const { expr } = this.visible[column];
    this.change(move(this.settings, this.columns, expr, this.visible[to].expr), expr);
  }

  #build() {
    const chooseRows = () => {
      const popup = openPopup(rows, 'Rows', recordChooser(this.session, () => popup.close()));
    };
    const attributes = { type: 'button', class: 'button table-rows', 'aria-haspopup': 'dialog', onclick: chooseRows };
    /** @type {HTMLElement} */
    const rows = h('button', attributes, h('span', { class: 'muted' }, 'Rows'), ' ', this.#title, icon('down'));
    const tasks = h('div', { class: 'table-tasks' }, this.data.rowsTask.element, this.data.columnsTask.element);
    const command = popupButton('code', 'Query and command', (button) => openCommand(this, button));
    command.classList.add('quiet');
    return h(
      'div',
      { class: 'table-view' },
      h('div', { class: 'bar table-bar' }, rows, this.#count, tasks, h('div', { class: 'table-buttons' }, this.#filterButton, this.#buttons)),
      !this.session.complete && h('p', { class: 'bar muted', role: 'status' }, PREVIEW_NOTE),
      this.#chips,
      this.#flaws,
      this.#fault.element,
      h('div', { class: 'workspace' }, h('div', { class: 'table-main' }, this.grid.element, this.#blank), splitter(this.#panel.element, 'profile'), this.#panel.element),
      h('div', { class: 'bar table-foot' }, command, this.#query, this.#selection, this.#rowField),
    );
  }

  #draw() {
    const { data } = this;
    this.columns = data.columns;
    this.visible = this.columns.filter(({ shown }) => shown);
    this.#drawGrid();
    this.#drawChips();
    this.#drawBlank();
    this.#count.textContent = this.#summary();
    for (const button of this.#buttons) button.disabled = !data.survey;
    this.#filterButton.disabled = this.columns.length === 0;
    this.#filterButton.ariaPressed = String(this.#panel.expr !== undefined);
    this.#panel.update();
    this.#showSelection();
    this.#showQuery();

    const column = this.visible.findIndex(({ expr }) => expr === this.#goal);
    this.#goal = undefined;
    if (column >= 0) {
      this.grid.moveTo({ column });
      this.grid.focus();
    }
    if (data.shown?.whole) this.#seek(data.shown);
  }

  #drawGrid() {
    const { settings, data } = this;
    const headings = this.visible.map(({ name, expr, style, width }) => ({
      name,
      expr,
      style,
      width: Math.max(MIN_WIDTH, Math.min(width ?? fitWidth(name, this.#lengths.get(expr) ?? 0), MAX_WIDTH)),
      sort: directionOf(settings, expr),
      filtered: settings.filters?.some((filter) => filter.expr === expr) ?? false,
      profiled: expr === this.#panel.expr,
    }));
    this.grid.show(headings, data.shown?.list.length ?? 0, !data.current);
  }

  #drawChips() {
    const focused = [...this.#chips.querySelectorAll('button')].findIndex((button) => button === document.activeElement);
    this.#chips.replaceChildren(...drawChips(this));
    this.#chips.hidden = this.#chips.childElementCount === 0;
    this.#chips.querySelectorAll('button')[focused]?.focus();

    const flaws = this.data.flaws.map(({ part, expr, message }) => visibleText(`${PARTS[/** @type {keyof PARTS} */ (part)]} ${this.nameOf(expr)} is left out: ${message}`));
    // An alert that is built again is read out again.
    if (flaws.join('') === this.#flaws.textContent) return;
    this.#flaws.replaceChildren(...flaws.map((text) => h('div', { class: 'error-notice', role: 'alert' }, icon('warning'), h('p', { class: 'error-text' }, text))));
  }

  /** Says why the grid has nothing in it. */
  #drawBlank() {
    const { settings, data } = this;
    /** @type {(text: string, label: string, mended: Settings) => HTMLElement[]} */
    const offer = (text, label, mended) => [h('p', {}, text), h('button', { type: 'button', class: 'button', onclick: () => this.change(mended) }, label)];
    /** @type {HTMLElement[]} */
    let content = [];
    if (!data.shown) content = [h('p', {}, 'The rows have not been read yet.')];
    else if (data.shown.list.length === 0 && data.shown.spec.filters) content = offer('No row passes the filters.', 'Remove the filters', { ...settings, filters: [] });
    else if (data.shown.list.length === 0) content = [h('p', {}, 'There are no such nodes, so the table has no rows.')];
    else if (this.columns.length === 0) content = [h('p', {}, 'These rows hold no values. Columns can add a field of an ancestor, or an expression.')];
    else if (this.visible.length === 0) content = offer('Every column is hidden.', 'Show all columns', showAll(settings, true));
    this.#blank.replaceChildren(...content);
    this.#blank.hidden = content.length === 0;
  }

  #summary() {
    const { shown, survey, total, current } = this.data;
    if (!shown || !survey) return '';
    const { length } = shown.list;
    const filtered = shown.spec.filters && !shown.spec.each && total !== undefined;
    const rows = !shown.whole || !this.session.complete ? `The first ${plural(length, 'row')}` : filtered ? `${formatCount(length)} of ${plural(total, 'row')}` : plural(length, 'row');
    const some = this.visible.length < this.columns.length ? `${formatCount(this.visible.length)} of ` : '';
    const remark = survey.partial ? ' so far' : survey.truncated ? ', and more left out' : '';
    return `${rows}${current ? '' : ' before this change'} · ${some}${plural(this.columns.length, 'column')}${remark}`;
  }

  #showSelection() {
    const { range } = this.grid.selection;
    const [rows, columns] = range ? [range.toRow - range.fromRow, range.toColumn - range.fromColumn] : [0, 0];
    this.#selection.textContent = rows * columns > 1 ? `${plural(rows, 'row')} × ${plural(columns, 'column')} selected` : '';
  }

  async #showQuery() {
    const described = JSON.stringify(this.data.wanted);
    if (described === this.#described) return;
    this.#described = described;
    // The popup says why, if the query cannot be had.
    const { query = '' } = await describeTable(this.session, this.data.wanted).catch(() => ({ query: '' }));
    if (described === this.#described) this.#query.replaceChildren(documentText(query));
  }

  /** @param {string[]} exprs the columns that have new cells */
  #measure(exprs) {
    for (const expr of exprs.filter((other) => !this.#measured.has(other))) {
      const longest = this.#longest(expr);
      if (longest > 0) this.#measured.add(expr);
      this.#lengths.set(expr, Math.max(longest, this.#lengths.get(expr) ?? 0));
    }
    this.#drawGrid();
  }

  /** @param {string} expr */
  #longest(expr) {
    return Math.max(0, ...(this.data.shown?.cells.column(expr).map(lengthOf) ?? []));
  }

  /**
   * Goes to the row of the node that a table of siblings was opened from.
   * @param {NonNullable<TableData['shown']>} shown
   */
  async #seek({ list }) {
    const node = this.#sought;
    this.#sought = undefined;
    // The cells come from the same list, and will say what is wrong if it cannot be read.
    const row = node === undefined ? -1 : await list.indexOf(node).catch(() => -1);
    if (row >= 0) this.grid.moveTo({ row });
  }

  /**
   * @param {string} expr
   * @param {boolean} keep
   */
  #cycleSort(expr, keep) {
    const now = directionOf(this.settings, expr);
    this.change(sortBy(this.settings, expr, now === undefined ? 'ascending' : now === 'ascending' ? 'descending' : undefined, keep));
  }

  #togglePanel() {
    const column = this.visible[this.grid.selection.active.column] ?? this.columns[0];
    this.profile(this.#panel.expr === undefined ? column.expr : undefined);
  }

  #goToRow() {
    if (!this.#rowField.value) return;
    this.grid.moveTo({ row: Math.max(0, Math.trunc(this.#rowField.valueAsNumber) - 1) });
  }
}
