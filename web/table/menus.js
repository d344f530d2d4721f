// The menus of a header and of a cell.

import { openMenu } from '../ui/popup.js';
import { openColumnForm } from './columns.js';
import { copyItems } from './exports.js';
import { directionOf, filterBy, remove, show, sortBy } from './settings.js';

/** @import { Anchor } from '../ui/popup.js' */
/** @import { Place } from './selection.js' */
/** @import { TableView } from './view.js' */

/**
 * @param {TableView} view
 * @param {number} index among the columns on show
 * @param {Anchor} anchor
 */
export function openHeaderMenu(view, index, anchor) {
  const { settings, visible } = view;
  const column = visible[index];
  const { expr, added, repeats } = column;
  const direction = directionOf(settings, expr);
  /** @type {(to: typeof direction, keep: boolean) => () => void} */
  const sort = (to, keep) => () => view.change(sortBy(settings, expr, to, keep));
  const second = !direction && Boolean(settings.sort?.length);
  const split = repeats !== undefined && repeats === settings.each;
  openMenu(anchor, 'Column', [
    [
      { label: 'Sort ascending', icon: 'ascending', disabled: direction === 'ascending', run: sort('ascending', Boolean(direction)) },
      { label: 'Sort descending', icon: 'descending', disabled: direction === 'descending', run: sort('descending', Boolean(direction)) },
      second && { label: 'Break ties by this column', hint: 'Shift+click', run: sort('ascending', true) },
      direction && { label: 'Do not sort by it', run: sort(undefined, true) },
    ],
    [
      { label: 'Filter and profile', icon: 'filter', hint: 'F', run: () => view.profile(expr) },
      Boolean(repeats) && { label: `A row for each ${repeats}`, checked: split, run: () => view.change({ ...settings, each: split ? undefined : repeats }) },
    ],
    [
      { label: 'Move left', icon: 'left', disabled: index === 0, run: () => view.reorder(index, index - 1) },
      { label: 'Move right', icon: 'right', disabled: index === visible.length - 1, run: () => view.reorder(index, index + 1) },
      { label: 'Move to the start', disabled: index === 0, run: () => view.reorder(index, 0) },
      { label: 'Fit the width', run: () => view.resize(index, undefined) },
    ],
    [
      { label: added ? 'Edit…' : 'Rename…', run: () => openColumnForm(view, anchor, column) },
      { label: 'Hide', icon: 'minus', run: () => view.change(show(settings, expr, false)) },
      added && { label: 'Remove', icon: 'trash', run: () => view.change(remove(settings, expr)) },
    ],
  ]);
}

/**
 * @param {TableView} view
 * @param {Place} place
 * @param {Anchor} anchor
 */
export function openCellMenu(view, place, anchor) {
  const { expr } = view.visible[place.column];
  const cell = view.cellAt(place);
  const keep = () => {
    const { text = '', cut, count = 1 } = cell ?? {};
    const values = count > 1 ? [...new Set(text.split('\n').slice(0, cut ? -1 : undefined))] : [text];
    view.change(filterBy(view.settings, expr, text ? { test: cut && count <= 1 ? 'contains' : 'equals', values } : { test: 'empty' }));
  };
  const number = cell?.number && (cell.count ?? 1) <= 1 ? cell.text.trim() : undefined;
  /** @type {(words: string, end: 'min' | 'max') => import('../ui/popup.js').MenuItem | undefined} */
  const bound = (words, end) => {
    const range = view.settings.filters?.find((filter) => filter.expr === expr && filter.test === 'range');
    const run = () => view.change(filterBy(view.settings, expr, { ...range, test: 'range', [end]: number }));
    return number ? { label: `Keep rows with ${words} ${number}`, run } : undefined;
  };
  openMenu(anchor, 'Cell', [
    [{ label: 'Show in the tree', icon: 'subtree', hint: 'Enter', run: () => view.open(place.row) }],
    [
      { label: 'Keep rows with this value', icon: 'filter', disabled: !cell, run: keep },
      bound('at least', 'min'),
      bound('at most', 'max'),
      { label: 'Filter and profile', icon: 'chart', hint: 'F', run: () => view.profile(expr) },
    ],
    copyItems(view),
  ]);
}
