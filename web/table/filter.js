// A column's filter: its form, and the words for it.

import { h } from '../ui/dom.js';
import { plural } from '../ui/format.js';
import { visibleText } from '../ui/text.js';

/** @import { Test } from './profile.js' */

const KINDS = {
  contains: 'Contains',
  equals: 'Equals',
  several: 'Is one of',
  range: 'Is in a range',
  empty: 'Is empty',
  filled: 'Is not empty',
};
const LISTED_VALUES = 3;

/**
 * Says what a filter keeps, in words that follow its column's name.
 * @param {Test} filter
 */
export function describeFilter({ test, values = [], min, max, minOpen, maxOpen }) {
  const quoted = values.slice(0, LISTED_VALUES).map((value) => `“${value}”`);
  if (values.length > LISTED_VALUES) quoted.push(plural(values.length - LISTED_VALUES, 'other'));
  if (test === 'contains') return `contains ${quoted[0] ?? '“”'}`;
  if (test === 'equals') return `is ${quoted.join(' or ')}`;
  if (test === 'range') return [min && `${minOpen ? '>' : '≥'} ${min}`, max && `${maxOpen ? '<' : '≤'} ${max}`].filter(Boolean).join(' and ');
  return test === 'empty' ? 'is empty' : test === 'filled' ? 'is not empty' : test;
}

export class FilterForm {
  #kind = h('select', { class: 'field', 'aria-label': 'Keep rows where the cell' }, Object.entries(KINDS).map(([value, label]) => h('option', { value }, label)));
  #value = h('input', { class: 'field mono', 'aria-label': 'Value', placeholder: 'Value', spellcheck: 'false', autocapitalize: 'off' });
  #values = h('textarea', { class: 'field mono', rows: 3, 'aria-label': 'Values, one to a line', placeholder: 'One value to a line', spellcheck: 'false' });
  #min = h('input', { class: 'field mono', 'aria-label': 'At least', placeholder: 'At least' });
  #max = h('input', { class: 'field mono', 'aria-label': 'At most', placeholder: 'At most' });
  #range = h('div', { class: 'filter-range' }, this.#min, this.#max, h('p', { class: 'muted' }, 'Numbers, or dates such as 2024-03-01.'));
  #error = h('div');
  #clear;
  element;

  /** @param {(filter: Test | undefined) => Promise<string | undefined>} apply says what is wrong with the filter, if anything */
  constructor(apply) {
    /** @param {Event} event */
    const onsubmit = async (event) => {
      event.preventDefault();
      this.#complain(await apply(this.#read()));
    };
    this.#clear = h('button', { type: 'button', class: 'button', onclick: () => apply(undefined).then(() => this.#kind.focus()) }, 'Clear');
    const buttons = h('div', { class: 'form-buttons' }, h('button', { class: 'button primary' }, 'Apply'), this.#clear);
    this.element = h('form', { class: 'filter', 'aria-label': 'Filter', onsubmit }, this.#kind, this.#value, this.#values, this.#range, this.#error, buttons);
    this.#kind.addEventListener('change', () => this.#showFields());
  }

  /**
   * @param {Test | undefined} filter
   * @param {boolean} numeric whether a range is the likeliest filter
   */
  show(filter, numeric) {
    const values = filter?.values ?? [];
    const kind = filter?.test === 'equals' && values.length > 1 ? 'several' : filter?.test;
    this.#kind.value = kind && kind in KINDS ? kind : numeric ? 'range' : 'contains';
    this.#value.value = values[0] ?? '';
    this.#values.value = values.join('\n');
    this.#min.value = filter?.min ?? '';
    this.#max.value = filter?.max ?? '';
    this.#clear.disabled = !filter;
    this.#showFields();
  }

  focus() {
    (this.#fields()[0] ?? this.#kind).focus();
  }

  #fields() {
    return { contains: [this.#value], equals: [this.#value], several: [this.#values], range: [this.#min, this.#max] }[this.#kind.value] ?? [];
  }

  #showFields() {
    const [first] = this.#fields();
    this.#value.hidden = first !== this.#value;
    this.#values.hidden = first !== this.#values;
    this.#range.hidden = first !== this.#min;
    this.#complain(undefined);
  }

  /** @returns {Test | undefined} nothing if the form is blank */
  #read() {
    const test = this.#kind.value;
    if (test === 'empty' || test === 'filled') return { test };
    if (test === 'range') {
      const [min, max] = [this.#min.value.trim(), this.#max.value.trim()];
      return min || max ? { test, ...(min && { min }), ...(max && { max }) } : undefined;
    }
    const values = (test === 'several' ? this.#values.value.split('\n') : [this.#value.value]).filter(Boolean);
    return values.length > 0 ? { test: test === 'contains' ? test : 'equals', values } : undefined;
  }

  /** @param {string | undefined} message */
  #complain(message) {
    this.#error.hidden = !message;
    this.#error.replaceChildren(...(message ? [h('p', { class: 'field-error', role: 'alert' }, visibleText(message))] : []));
    for (const field of this.#fields()) field.ariaInvalid = String(Boolean(message && field.value));
  }
}
