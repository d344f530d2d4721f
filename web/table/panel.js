// The side panel about one column: its filter, and its profile.

import { h } from '../ui/dom.js';
import { download } from '../ui/export.js';
import { icon, iconButton } from '../ui/icons.js';
import { Task } from '../ui/task.js';
import { visibleText } from '../ui/text.js';
import { countsExport } from './exports.js';
import { FilterForm } from './filter.js';
import { checkSpec, profileColumn } from './passes.js';
import { drawProfile, includes } from './profile.js';
import { filterBy } from './settings.js';

/** @import { table } from '../engine/calls.js' */
/** @import { Test } from './profile.js' */
/** @import { TableView } from './view.js' */

export class ColumnPanel {
  #view;
  #task = new Task();
  /** @type {HTMLSelectElement} */
  #chooser = h('select', { class: 'field mono', 'aria-label': 'Column', onchange: () => this.#view.profile(this.#exprs[this.#chooser.selectedIndex], false) });
  /** @type {string[]} those of the chooser's options */
  #exprs = [];
  #listed = '';
  #form = new FilterForm((filter) => this.#apply(filter));
  // Without its own filter, a column's bars go on showing the values that could be chosen as well.
  #narrow = h('input', { type: 'checkbox', onchange: () => this.update() });
  #narrowLabel = h('label', { class: 'column-narrow' }, this.#narrow, 'Profile only the rows that this filter keeps');
  #body = h('div');
  #save = h('button', { type: 'button', class: 'button', onclick: () => this.#saveCounts() }, icon('download'), 'Save all counts as CSV');
  /** What the form shows, and what is profiled, as JSON. */
  #formKey = '';
  #profileKey = '';
  /** @type {table.Profile | undefined} */
  #profile;

  /** @type {string | undefined} the column on show */
  expr;
  element;

  /** @param {TableView} view */
  constructor(view) {
    this.#view = view;
    /** @param {KeyboardEvent} event */
    const onkeydown = (event) => {
      if (event.key !== 'Escape') return;
      event.preventDefault();
      view.profile(undefined);
    };
    this.element = h(
      'section',
      { class: 'side profile-panel', 'aria-label': 'Filter and profile', hidden: true, onkeydown },
      h('h2', { class: 'visually-hidden' }, 'Filter and profile'),
      h('div', { class: 'bar' }, this.#chooser, iconButton('close', 'Close the profile', () => view.profile(undefined))),
      h('div', { class: 'profile-body' }, this.#form.element, this.#narrowLabel, this.#task.element, this.#body, this.#save),
    );
  }

  focus() {
    this.#form.focus();
  }

  close() {
    this.#task.cancel();
    this.#formKey = this.#profileKey = '';
  }

  /** Catches up with the table. */
  update() {
    const { expr } = this;
    this.element.hidden = expr === undefined;
    if (expr === undefined) return this.close();
    this.#listColumns(expr);
    const filter = this.#filter();
    this.#narrowLabel.hidden = !filter;
    const formKey = JSON.stringify([expr, filter]);
    if (formKey !== this.#formKey) {
      this.#formKey = formKey;
      const cells = this.#view.data.shown?.cells.column(expr).filter(({ text }) => text) ?? [];
      this.#form.show(filter, cells.filter(({ number }) => number).length > cells.length / 2);
      this.#draw();
    }
    const spec = this.#spec();
    const profileKey = JSON.stringify([expr, spec]);
    if (profileKey === this.#profileKey) return;
    this.#profileKey = profileKey;
    this.#profile = undefined;
    this.#draw();
    this.#task.run('Profiling', async (work) => {
      const profile = await profileColumn(this.#view.session, spec, expr, work);
      work.signal.throwIfAborted();
      this.#profile = profile;
      this.#draw();
    });
  }

  /** @param {string} expr */
  #listColumns(expr) {
    const columns = this.#view.columns.map((column) => [column.expr, column.name]);
    if (!columns.some(([other]) => other === expr)) columns.push([expr, this.#view.nameOf(expr)]);
    const listed = JSON.stringify(columns);
    if (listed !== this.#listed) this.#chooser.replaceChildren(...columns.map(([, name]) => h('option', {}, visibleText(name))));
    this.#listed = listed;
    this.#exprs = columns.map(([other]) => other);
    this.#chooser.selectedIndex = this.#exprs.indexOf(expr);
  }

  #filter() {
    return this.#view.settings.filters?.find(({ expr }) => expr === this.expr);
  }

  /** The rows to profile. */
  #spec() {
    const { rows, each, filters = [] } = this.#view.data.wanted;
    return { rows, each, filters: filters.filter(({ expr }) => this.#narrow.checked || expr !== this.expr) };
  }

  #draw() {
    const focused = this.#body.contains(document.activeElement) && document.activeElement?.getAttribute('data-key');
    const options = { noun: 'row', chosen: this.#filter(), onChoose: (/** @type {Test} */ test) => this.#choose(test) };
    this.#body.replaceChildren(...(this.#profile ? [drawProfile(this.#profile, options)] : []));
    this.#save.hidden = !this.#profile?.filled || !this.#view.session.complete;
    if (focused) ([...this.#body.querySelectorAll('button')].find(({ dataset }) => dataset.key === focused) ?? this.#chooser).focus();
  }

  /**
   * A bar is a switch, and the values of several bars add up.
   * @param {Test} bar
   */
  #choose(bar) {
    const filter = this.#filter();
    const on = filter !== undefined && includes(filter, bar);
    if (filter?.test !== 'equals' || bar.test !== 'equals') return this.#apply(on ? undefined : bar);
    const values = on ? filter.values?.filter((value) => value !== bar.values?.[0]) : [...(filter.values ?? []), ...(bar.values ?? [])];
    return this.#apply(values?.length ? { test: 'equals', values } : undefined);
  }

  /** @param {Test | undefined} filter */
  async #apply(filter) {
    const { expr = '' } = this;
    const view = this.#view;
    const problem = filter && (await checkSpec(view.session, { rows: view.settings.rows, filters: [{ expr, ...filter }] }).catch((error) => error));
    if (!problem) view.change(filterBy(view.settings, expr, filter));
    return problem?.message;
  }

  #saveCounts() {
    const { expr = '' } = this;
    download(this.#view.session, countsExport(this.#view, this.#spec(), { expr, name: this.#view.nameOf(expr) }));
  }
}
