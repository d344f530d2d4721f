// The popups that choose, add and rename columns.

import { h } from '../ui/dom.js';
import { formatCount, plural } from '../ui/format.js';
import { icon, iconButton } from '../ui/icons.js';
import { openPopup } from '../ui/popup.js';
import { documentText, visibleText } from '../ui/text.js';
import { checkSpec } from './passes.js';
import { add, redefine, show, showAll, tweak } from './settings.js';

/** @import { Anchor } from '../ui/popup.js' */
/** @import { Column } from './settings.js' */
/** @import { TableView } from './view.js' */

// Nobody reads a longer list, and the field above it finds the rest.
const MAX_LISTED = 300;

/**
 * @param {TableView} view
 * @param {HTMLElement} anchor
 */
export function openColumnList(view, anchor) {
  const search = h('input', { class: 'field', type: 'search', placeholder: 'Find a column', 'aria-label': 'Find a column', oninput: () => draw() });
  const list = h('div', { class: 'column-list', role: 'group', 'aria-label': 'Columns to show' });

  /** @param {Column} column */
  const entry = ({ name, expr, style, shown, filled }) => {
    /** @type {HTMLInputElement} */
    const box = h('input', { type: 'checkbox', checked: shown, onchange: () => view.change(show(view.settings, expr, box.checked)) });
    const goTo = () => {
      popup.close();
      view.change(show(view.settings, expr, true), expr);
    };
    return h(
      'div',
      {},
      h('label', {}, box, h('span', { class: `mono sheet-name syntax-${style}`, title: visibleText(expr) }, documentText(name))),
      filled !== undefined && !view.data.survey?.partial && h('span', { class: 'number muted', title: 'Values' }, formatCount(filled)),
      iconButton('right', `Go to ${visibleText(name)}`, goTo),
    );
  };
  /** @param {boolean} [shown] what all have just been set to */
  const draw = (shown) => {
    const words = search.value.toLowerCase();
    const matches = view.columns.filter(({ name }) => name.toLowerCase().includes(words));
    const remark = matches.length === 0 ? 'No column has that name.' : matches.length > MAX_LISTED && `${plural(matches.length - MAX_LISTED, 'more column')}: type to find one.`;
    const entries = matches.slice(0, MAX_LISTED).map((column) => entry({ ...column, shown: shown ?? column.shown }));
    list.replaceChildren(...entries, ...(remark ? [h('p', { class: 'muted' }, remark)] : []));
  };
  /** @type {(label: string, shown: boolean) => HTMLElement} */
  const all = (label, shown) => {
    const onclick = () => {
      view.change(showAll(view.settings, shown));
      draw(shown);
    };
    return h('button', { type: 'button', class: 'button', onclick }, label);
  };
  const addOne = () => {
    popup.close();
    openColumnForm(view, anchor);
  };

  draw();
  const buttons = h('div', { class: 'form-buttons' }, all('Show all', true), all('Hide all', false), h('button', { type: 'button', class: 'button', onclick: addOne }, icon('plus'), 'Add a column'));
  const popup = openPopup(anchor, 'Columns', h('div', { class: 'table-form' }, search, list, buttons));
}

/**
 * Adds a column or, given one, changes it. Only a column of the user's own can have its expression changed.
 * @param {TableView} view
 * @param {Anchor} anchor
 * @param {Column} [column]
 */
export function openColumnForm(view, anchor, column) {
  const { session, data } = view;
  const code = { class: 'field mono', spellcheck: 'false', autocapitalize: 'off' };
  const name = h('input', { ...code, value: column?.name, autofocus: Boolean(column) });
  const expr = h('input', { ...code, value: column?.expr, required: true, readonly: column && !column.added });
  const error = h('div', { hidden: true });

  /** @param {{name: string, expr: string}} made */
  const accept = (made) => {
    popup.close();
    view.change(column ? tweak(redefine(view.settings, column.expr, made.expr), made.expr, { name: made.name || undefined }) : add(view.settings, made), made.expr);
  };
  /** @type {(field: HTMLInputElement, message: string, place?: number) => void} */
  const complain = (field, message, place) => {
    error.hidden = false;
    error.replaceChildren(h('p', { class: 'field-error', role: 'alert' }, visibleText(place ? `At character ${place}: ${message}` : message)));
    for (const other of [name, expr]) other.ariaInvalid = String(other === field);
    field.focus();
    const before = place && [...field.value].slice(0, place - 1).join('').length;
    if (before !== undefined) field.setSelectionRange(before, before + 1);
  };
  /** @param {Event} event */
  const onsubmit = async (event) => {
    event.preventDefault();
    const made = { name: name.value.trim() || (column && !column.added ? '' : expr.value), expr: expr.readOnly && column ? column.expr : expr.value };
    const others = view.columns.filter((other) => other.expr !== column?.expr);
    const twin = others.find((other) => other.expr === made.expr);
    if (twin) return complain(expr, `The column ${twin.name} has that expression already.`);
    if (others.some((other) => other.shown && other.name === made.name)) return complain(name, 'Another column has that name.');
    const problem = await checkSpec(session, { rows: view.settings.rows, columns: [{ ...made, name: made.expr }] }).catch((failure) => failure);
    return problem ? complain(expr, problem.message, problem.column) : accept(made);
  };

  const offers = data.ancestors
    .filter((offer) => !column && !view.columns.some((other) => other.expr === offer.expr))
    .map((offer) => h('button', { type: 'button', class: 'button mono', title: visibleText(offer.expr), onclick: () => accept(offer) }, h('span', { class: 'truncate' }, documentText(offer.name))));
  const title = column ? (column.added ? 'Edit the column' : 'Rename the column') : 'Add a column';
  const form = h(
    'form',
    { class: 'table-form', onsubmit },
    h('h2', {}, title),
    offers.length > 0 && h('div', { role: 'group', 'aria-label': 'A field of an ancestor' }, h('p', {}, 'A field of an ancestor'), h('div', { class: 'column-offers' }, offers)),
    h('label', {}, `${session.info.format.language} from the row`, expr),
    h('label', {}, 'Name', name),
    error,
    h('div', { class: 'form-buttons' }, h('button', { class: 'button primary' }, column ? 'Save' : 'Add'), h('button', { type: 'button', class: 'button', onclick: () => popup.close() }, 'Cancel')),
  );
  const popup = openPopup(anchor, title, form);
  if (column) name.select();
}
