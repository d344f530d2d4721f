// The line that lists a table's filters and sort, each with a button that takes it away.

import { h } from '../ui/dom.js';
import { icon, iconButton } from '../ui/icons.js';
import { documentText, visibleText } from '../ui/text.js';
import { describeFilter } from './filter.js';
import { remove, sortBy } from './settings.js';

/** @import { Settings } from './settings.js' */
/** @import { TableView } from './view.js' */

/** @param {TableView} view */
export function drawChips(view) {
  const { settings, data } = view;
  const { filters = [], sort = [], each } = settings;

  /**
   * @param {object} chip
   * @param {string} chip.part as a flaw names it
   * @param {string} chip.expr
   * @param {Parameters<typeof icon>[0]} chip.sign
   * @param {string} chip.text
   * @param {Settings} chip.without
   * @param {() => void} [chip.onclick]
   */
  const draw = ({ part, expr, sign, text, without, onclick }) => {
    const flawed = data.flaws.some((flaw) => flaw.part === part && flaw.expr === expr);
    const content = [icon(flawed ? 'warning' : sign), h('span', { class: 'truncate' }, documentText(text))];
    const drop = () => {
      view.change(without);
      view.grid.focus();
    };
    return h(
      'li',
      { class: flawed ? 'chip flawed' : 'chip' },
      onclick ? h('button', { type: 'button', class: 'chip-label', onclick }, content) : h('span', { class: 'chip-label' }, content),
      iconButton('close', `Remove: ${visibleText(text)}`, drop),
    );
  };

  const chips = filters.map((filter) => {
    const { expr } = filter;
    const without = { ...settings, filters: filters.filter((other) => other !== filter) };
    return draw({ part: 'filter', expr, sign: 'filter', text: `${view.nameOf(expr)} ${describeFilter(filter)}`, without, onclick: () => view.profile(expr) });
  });
  for (const [i, { expr, descending }] of sort.entries()) {
    const text = `${i === 0 ? 'Sorted' : 'then'} by ${view.nameOf(expr)}${descending ? ', descending' : ''}`;
    const onclick = () => view.change(sortBy(settings, expr, descending ? 'ascending' : 'descending', true));
    chips.push(draw({ part: 'sort', expr, sign: descending ? 'descending' : 'ascending', text, without: sortBy(settings, expr, undefined, true), onclick }));
  }
  if (each) chips.push(draw({ part: 'each', expr: each, sign: 'subtree', text: `A row for each ${each}`, without: { ...settings, each: undefined } }));
  for (const { part, expr } of data.flaws) {
    if (part === 'column') chips.push(draw({ part, expr, sign: 'columns', text: `Column ${expr}`, without: remove(settings, expr) }));
  }
  return chips;
}
