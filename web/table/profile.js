// Draws what a column or a path of the Overview holds.

import { h } from '../ui/dom.js';
import { formatCount, plural } from '../ui/format.js';
import { documentText, visibleText } from '../ui/text.js';

/** @import { table } from '../engine/calls.js' */
/** @typedef {Omit<table.Filter, 'expr'>} Test */

/**
 * @param {table.Profile} profile
 * @param {object} options
 * @param {string} options.noun what is counted, such as "row"
 * @param {(test: Test) => void} options.onChoose
 * @param {Test} [options.chosen] the filter in force, whose bars are marked
 */
export function drawProfile({ rows, filled, distinct, top: values, numbers, dates }, { noun, onChoose, chosen }) {
  /**
   * @param {Test} test
   * @param {number} share of the longest bar
   * @param {import('../ui/dom.js').Attributes} attributes
   * @param {import('../ui/dom.js').Child[]} content
   */
  const bar = (test, share, attributes, ...content) => {
    const pressed = chosen ? includes(chosen, test) || covers(chosen, test) : false;
    const button = h('button', { type: 'button', 'aria-pressed': pressed, 'data-key': JSON.stringify(test), onclick: () => onChoose(test), ...attributes }, content);
    button.style.setProperty('--share', String(share));
    return button;
  };

  const empty = rows - filled;
  const most = Math.max(values[0]?.count ?? 0, empty);
  /** @type {(test: Test, count: number, label: Node, title?: string) => HTMLElement} */
  const valueBar = (test, count, label, title) =>
    bar(test, count / most, { title }, h('span', { class: 'truncate' }, label), ' ', h('span', { class: 'number' }, formatCount(count)));
  const bars = values.map(({ value, count, cut }) =>
    valueBar({ test: cut ? 'contains' : 'equals', values: [value] }, count, documentText(cut ? `${value}…` : value), visibleText(value)),
  );
  if (empty > 0) bars.push(valueBar({ test: 'empty' }, empty, h('i', {}, 'empty')));

  /** @type {(title: string, spread: table.Spread) => HTMLElement} */
  const spreadSection = (title, { count, min, max, sum, mean, bins }) => {
    const tallest = Math.max(...bins.map((bin) => bin.count));
    const columns = bins.map((bin) => {
      const label = `${bin.min === bin.max ? bin.min : `${bin.min} to ${bin.max}`}: ${plural(bin.count, 'value')}`;
      return bar({ test: 'range', min: bin.min, max: bin.max }, bin.count / tallest, { title: label, 'aria-label': label, disabled: bin.count === 0 });
    });
    return section(
      title,
      formatCount(count),
      bins.length > 1 && h('div', { class: 'profile-histogram', role: 'group', 'aria-label': `Histogram of ${title.toLowerCase()}` }, columns),
      bins.length > 1 && h('div', { class: 'profile-axis', 'aria-hidden': true }, h('span', {}, bins[0].min), h('span', {}, bins[bins.length - 1].max)),
      facts({ Least: min, Greatest: max, Mean: rounded(mean), Sum: sum?.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ',')) }),
    );
  };

  const others = distinct - values.length;
  const commonest = bars.length > 0 && section('Commonest values', others > 0 ? `${formatCount(others)} more` : '', h('div', { class: 'profile-bars' }, bars));
  const spreads = [numbers && spreadSection('Numbers', numbers), dates && spreadSection('Dates', dates)];
  return h(
    'div',
    { class: 'profile' },
    facts({ [`${noun[0].toUpperCase()}${noun.slice(1)}s`]: formatCount(rows), Filled: formatCount(filled), Distinct: formatCount(distinct) }),
    // A few names that happen to be numbers are not what a column is about.
    (numbers?.count ?? 0) + (dates?.count ?? 0) > filled / 2 ? [...spreads, commonest] : [commonest, ...spreads],
  );
}

/**
 * Reports whether a filter is a bar's own, or lists the bar's value.
 * @param {Test} filter
 * @param {Test} bar
 */
export function includes(filter, { test, values = [], min, max }) {
  return filter.test === test && filter.min === min && filter.max === max && values.every((value) => filter.values?.includes(value));
}

/**
 * Reports whether a range holds all of a histogram's bar. Dates are written so that they sort as text.
 * @param {Test} filter
 * @param {Test} bar
 */
function covers(filter, bar) {
  /** @type {(low?: string, high?: string) => boolean} */
  const ordered = (low, high) => !low || !high || (Number.isNaN(Number(low) - Number(high)) ? low <= high : Number(low) <= Number(high));
  return filter.test === 'range' && bar.test === 'range' && ordered(filter.min, bar.min) && ordered(bar.max, filter.max);
}

/**
 * Cuts a mean to the digits worth reading. A date stays as it is.
 * @param {string} mean
 */
function rounded(mean) {
  const number = Number(mean);
  if (!Number.isFinite(number)) return mean;
  return String(Number(Math.abs(number) < 100 ? number.toPrecision(4) : number.toFixed(2)));
}

/**
 * @param {string} title
 * @param {string} remark
 * @param {import('../ui/dom.js').Child[]} content
 */
function section(title, remark, ...content) {
  return h('div', { class: 'profile-section' }, h('div', { class: 'profile-heading' }, h('h3', { class: 'caption' }, title), h('span', { class: 'muted' }, remark)), content);
}

/** @param {Record<string, string | undefined>} figures */
function facts(figures) {
  const items = Object.entries(figures).map(([term, figure]) => figure && h('div', {}, h('dt', {}, term), h('dd', {}, documentText(figure))));
  return h('dl', { class: 'profile-facts' }, items);
}
