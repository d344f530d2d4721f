// One set of rows: finds its columns, and keeps its list of rows in step with the settings.

import { abortable } from '../lib/errors.js';
import { Task } from '../ui/task.js';
import { CellCache } from './cells.js';
import { checkSpec, firstRows, listRows, readRows, surveyColumns } from './passes.js';
import { arrange } from './settings.js';

/** @import { nodeset, table } from '../engine/calls.js' */
/** @import { Session } from '../engine/index.js' */
/** @import { Work } from '../ui/progress.js' */
/** @import { Settings } from './settings.js' */
/** @typedef {{length: number, slice(from: number, to: number): Promise<table.Ref[]>, indexOf(node: number): Promise<number>}} RowList */
/** @typedef {{part: string, expr: string, message: string}} Flaw a part of the settings that the engine refuses */

/**
 * @typedef {object} Listeners
 * @property {() => void} onChange the columns, the count or the flaws are others
 * @property {() => void} onRows the rows are others
 * @property {(exprs: string[]) => void} onCells
 * @property {(error: unknown, retry: () => void) => void} onError
 */

export class TableData {
  #listeners;
  /** @type {Awaited<ReturnType<typeof firstRows>> | undefined} */
  #first;
  /** @type {Promise<void> | undefined} */
  #surveying;
  #surveyStarted = false;
  /** The spec, as JSON, whose rows are being listed or were last asked for. */
  #asked = '';
  #updates = 0;
  /** @type {Settings} */
  #settings;

  rowsTask = new Task();
  columnsTask = new Task();
  /** @type {table.Survey | undefined} */
  survey;
  /** @type {number | undefined} the rows before any filter, once they have been counted */
  total;
  /** @type {Flaw[]} */
  flaws = [];
  /** @type {table.Spec} what the settings ask for, less their flaws, and with no columns */
  wanted;
  /** @type {{spec: table.Spec, list: RowList, whole: boolean, cells: CellCache} | undefined} the rows on show */
  shown;

  /**
   * @param {Session} session
   * @param {nodeset.Spec} rows
   * @param {Listeners} listeners
   */
  constructor(session, rows, listeners) {
    this.session = session;
    this.#settings = { rows };
    this.wanted = { rows };
    this.#listeners = listeners;
  }

  /** The fields of the rows' ancestors, which could be columns too. */
  get ancestors() {
    return this.#first?.ancestors ?? [];
  }

  /** Every sound column, hidden ones too. */
  get columns() {
    const flawed = new Set(this.flaws.filter(({ part }) => part === 'column').map(({ expr }) => expr));
    return arrange(this.#settings, this.survey?.columns ?? []).filter(({ expr }) => !flawed.has(expr));
  }

  /** Whether the rows on show are those that the settings ask for. */
  get current() {
    return JSON.stringify(this.shown?.spec) === JSON.stringify(this.wanted);
  }

  /** @param {Settings} settings which must have the same rows */
  async update(settings) {
    const update = ++this.#updates;
    const old = this.#settings;
    if (update === 1 || JSON.stringify(checkedPart(old)) !== JSON.stringify(checkedPart(settings))) {
      try {
        const checked = await dropFlaws(this.session, checkedPart(settings));
        if (update !== this.#updates) return;
        ({ spec: this.wanted, flaws: this.flaws } = checked);
      } catch (error) {
        this.#listeners.onError(error, () => this.#startAgain(settings));
        return;
      }
    }
    this.#settings = settings;
    this.#list();
    this.#listeners.onChange();
  }

  /**
   * Waits until every column is known, as an export must.
   * @param {Work} work
   */
  async allColumns(work) {
    await abortable(this.#surveying?.catch(() => {}) ?? Promise.resolve(), work.signal);
    if (this.survey?.partial) await this.#survey(work);
  }

  close() {
    this.#updates++;
    this.rowsTask.cancel();
    this.columnsTask.cancel();
    this.shown?.cells.stop();
    this.#listeners = { onChange() {}, onRows() {}, onCells() {}, onError() {} };
  }

  /** @param {Settings} settings */
  #startAgain(settings) {
    this.#updates = 0;
    return this.update(settings);
  }

  #list() {
    const { wanted: spec, session } = this;
    if (this.#asked === JSON.stringify(spec)) return;
    this.#asked = JSON.stringify(spec);
    if (this.current && this.shown?.whole) return this.rowsTask.cancel();
    const plain = Object.keys(spec).length === 1;
    const label = spec.filters ? 'Filtering rows' : spec.sort ? 'Sorting rows' : 'Counting rows';
    this.rowsTask.run(label, async (work) => {
      this.#first ??= await firstRows(session, spec.rows, work);
      work.signal.throwIfAborted();
      const { survey, refs } = this.#first;
      this.survey ??= survey;
      if (!survey.partial) this.total = survey.rows;
      if (plain) this.#show(spec, listOf(refs), !survey.partial);
      else this.#listeners.onChange();
      if (plain && !survey.partial) return;

      const list = await listRows(session, spec, work);
      work.signal.throwIfAborted();
      if (!spec.filters && !spec.each) this.total = list.length;
      this.#show(spec, list, true);
      if (this.#surveyStarted || !this.survey.partial) return;
      this.#surveyStarted = true;
      this.columnsTask.run('Finding columns', (work) => (this.#surveying = this.#survey(work)));
    });
  }

  /** @param {Work} work */
  async #survey(work) {
    const survey = await surveyColumns(this.session, this.wanted.rows, work);
    // The columns that the user has seen keep their places.
    const places = new Map(this.survey?.columns.map(({ expr }, i) => [expr, i]));
    const place = (/** @type {table.Found} */ { expr }) => places.get(expr) ?? places.size;
    this.survey = { ...survey, columns: survey.columns.toSorted((a, b) => place(a) - place(b)) };
    this.total = survey.rows;
    this.#listeners.onChange();
  }

  /**
   * @param {table.Spec} spec
   * @param {RowList} list
   * @param {boolean} whole whether the list has more than the first rows
   */
  #show(spec, list, whole) {
    // The whole list begins with the first rows, so their cells and the user's place stay good.
    if (this.shown && this.current) {
      Object.assign(this.shown, { list, whole });
      return this.#listeners.onChange();
    }
    this.shown?.cells.stop();
    const cells = new CellCache({
      fetch: async (from, to, exprs) =>
        readRows(this.session, { ...spec, columns: exprs.map((expr) => ({ name: expr, expr })) }, await shown.list.slice(from, to)),
      onLoad: (exprs) => this.#listeners.onCells(exprs),
      onError: (error, retry) => this.#listeners.onError(error, retry),
    });
    /** @type {NonNullable<TableData['shown']>} */
    const shown = (this.shown = { spec, list, whole, cells });
    this.#listeners.onRows();
  }
}

/**
 * @param {table.Ref[]} refs
 * @returns {RowList}
 */
function listOf(refs) {
  return { length: refs.length, slice: async (from, to) => refs.slice(from, to), indexOf: async (node) => refs.findIndex((ref) => ref.node === node) };
}

/**
 * Returns the part of the settings that can be wrong. The columns that were found cannot.
 * @param {Settings} settings
 */
function checkedPart({ rows, filters = [], sort = [], each, columns = [] }) {
  return { rows, filters, sort, each, columns: columns.filter(({ added, shown }) => added || shown).map(({ expr }) => ({ name: expr, expr })) };
}

/**
 * Leaves out each part that the engine refuses, so that the rest of the table can stay.
 * @param {Session} session
 * @param {ReturnType<typeof checkedPart>} asked
 */
async function dropFlaws(session, asked) {
  const spec = structuredClone(asked);
  /** @type {Flaw[]} */
  const flaws = [];
  for (let problem; (problem = await checkSpec(session, spec)); ) {
    const { part, index, message } = problem;
    const items = part === 'column' ? spec.columns : part === 'filter' ? spec.filters : part === 'sort' ? spec.sort : [];
    const expr = part === 'each' ? spec.each : items.splice(index, 1)[0]?.expr;
    if (expr === undefined) throw Object.assign(new Error(`These rows cannot be shown: ${message}`), { retryable: false });
    if (part === 'each') spec.each = undefined;
    flaws.push({ part, expr, message });
  }
  const { rows, filters, sort, each } = spec;
  return { flaws, spec: { rows, ...(filters.length > 0 && { filters }), ...(sort.length > 0 && { sort }), ...(each && { each }) } };
}
