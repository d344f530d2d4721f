// All that the user has chosen about a table, as plain data that fits in the address. Nothing here changes its arguments.

/** @import { nodeset, table } from '../engine/calls.js' */

/**
 * @typedef {object} Tweak What the user has changed about one column, which is known by its expression.
 * @property {string} expr
 * @property {string} [name]
 * @property {number} [width] in pixels
 * @property {boolean} [shown] overrules `hideOthers`
 * @property {boolean} [added] the column is the user's own, and not one that was found
 */

/**
 * @typedef {object} Settings
 * @property {nodeset.Spec} rows
 * @property {table.Filter[]} [filters]
 * @property {table.SortKey[]} [sort]
 * @property {string} [each] the repeated child that gets a row each
 * @property {Tweak[]} [columns]
 * @property {string[]} [order] the columns that come first; the rest follow as they were found
 * @property {boolean} [hideOthers]
 */

/** @typedef {Partial<table.Found> & Tweak & {name: string, shown: boolean}} Column */

/**
 * Returns every column, hidden ones too, from left to right.
 * @param {Settings} settings
 * @param {table.Found[]} found
 * @returns {Column[]}
 */
export function arrange({ columns: tweaks = [], order = [], hideOthers }, found) {
  /** @type {Map<string, Column>} */
  const columns = new Map(found.map((column) => [column.expr, { ...column, shown: !hideOthers }]));
  for (const tweak of tweaks) {
    // A column that a link asks for by name may not have been found yet.
    const wanted = tweak.added || tweak.shown ? { name: tweak.expr, shown: !hideOthers } : undefined;
    const column = columns.get(tweak.expr) ?? wanted;
    if (column) columns.set(tweak.expr, { ...column, ...tweak });
  }
  return [...new Set([...order, ...columns.keys()])].flatMap((expr) => columns.get(expr) ?? []);
}

/**
 * @param {Settings} settings
 * @param {string} expr
 * @param {Partial<Tweak>} change in which undefined undoes a choice
 * @returns {Settings}
 */
export function tweak(settings, expr, change) {
  const columns = [...(settings.columns ?? [])];
  const at = columns.findIndex((column) => column.expr === expr);
  const changed = prune({ ...columns[at], expr, ...change });
  columns.splice(at < 0 ? columns.length : at, 1, ...(Object.keys(changed).length > 1 ? [changed] : []));
  return { ...settings, columns };
}

/**
 * @param {Settings} settings
 * @param {string} expr
 * @param {boolean} shown
 */
export function show(settings, expr, shown) {
  return tweak(settings, expr, { shown: shown === !settings.hideOthers ? undefined : shown });
}

/**
 * @param {Settings} settings
 * @param {boolean} shown
 * @returns {Settings}
 */
export function showAll(settings, shown) {
  return (settings.columns ?? []).reduce((next, { expr }) => show(next, expr, shown), /** @type {Settings} */ ({ ...settings, hideOthers: !shown }));
}

/**
 * Puts a column where another is.
 * @param {Settings} settings
 * @param {Column[]} columns as `arrange` gives them
 * @param {string} expr
 * @param {string} target
 * @returns {Settings}
 */
export function move(settings, columns, expr, target) {
  const order = columns.filter((column) => column.shown || settings.order?.includes(column.expr)).map((column) => column.expr);
  const [from, to] = [order.indexOf(expr), order.indexOf(target)];
  order.splice(to, 0, ...order.splice(from, 1));
  // The columns that keep their places need no room in the address.
  return { ...settings, order: order.slice(0, Math.max(Math.max(from, to) + 1, settings.order?.length ?? 0)) };
}

/**
 * Adds a column of the user's own at the left, where it will be seen.
 * @param {Settings} settings
 * @param {table.Column} column
 * @returns {Settings}
 */
export function add(settings, { name, expr }) {
  const order = [expr, ...(settings.order ?? []).filter((other) => other !== expr)];
  return { ...show(tweak(settings, expr, { name, added: true }), expr, true), order };
}

/**
 * Takes away a column of the user's own, with its filter and its part in the sort.
 * @param {Settings} settings
 * @param {string} expr
 * @returns {Settings}
 */
export function remove(settings, expr) {
  const { columns, filters, sort, order } = settings;
  return { ...settings, columns: without(columns, expr), filters: without(filters, expr), sort: without(sort, expr), order: order?.filter((other) => other !== expr) };
}

/**
 * Gives a column another expression, and keeps all else about it.
 * @param {Settings} settings
 * @param {string} old
 * @param {string} expr
 * @returns {Settings}
 */
export function redefine(settings, old, expr) {
  /** @type {<T extends {expr: string}>(items?: T[]) => T[] | undefined} */
  const swap = (items) => items?.map((item) => (item.expr === old ? { ...item, expr } : item));
  const { columns, filters, sort, order } = settings;
  return { ...settings, columns: swap(columns), filters: swap(filters), sort: swap(sort), order: order?.map((other) => (other === old ? expr : other)) };
}

/**
 * Sets a column's filter, or takes it away.
 * @param {Settings} settings
 * @param {string} expr
 * @param {Omit<table.Filter, 'expr'> | undefined} filter
 * @returns {Settings}
 */
export function filterBy(settings, expr, filter) {
  const filters = without(settings.filters, expr);
  const at = settings.filters?.findIndex((other) => other.expr === expr) ?? -1;
  if (filter) filters.splice(at < 0 ? filters.length : at, 0, { expr, ...filter });
  return { ...settings, filters };
}

/**
 * Sorts by a column, or no longer by it.
 * @param {Settings} settings
 * @param {string} expr
 * @param {'ascending' | 'descending' | undefined} direction
 * @param {boolean} keep whether the other keys stay, and a new one only breaks their ties
 * @returns {Settings}
 */
export function sortBy(settings, expr, direction, keep) {
  const sort = keep ? [...(settings.sort ?? [])] : [];
  const at = sort.findIndex((key) => key.expr === expr);
  sort.splice(at < 0 ? sort.length : at, 1, ...(direction ? [prune({ expr, descending: direction === 'descending' })] : []));
  return { ...settings, sort };
}

/**
 * @param {Settings} settings
 * @param {string} expr
 * @returns {'ascending' | 'descending' | undefined}
 */
export function directionOf({ sort }, expr) {
  const key = sort?.find((other) => other.expr === expr);
  return key && (key.descending ? 'descending' : 'ascending');
}

/** @param {Settings} settings */
export function encode(settings) {
  return JSON.stringify(prune(settings));
}

const TEXT = 'string';
// The engine checks the meaning of all this. The page relies on its shape.
const SHAPE = {
  rows: { kind: TEXT, 'node?': 'number', 'within?': 'number', 'title?': TEXT, 'query?': { text: TEXT } },
  'filters?': [{ expr: TEXT, test: TEXT, 'values?': [TEXT], 'min?': TEXT, 'max?': TEXT }],
  'sort?': [{ expr: TEXT, 'descending?': 'boolean' }],
  'each?': TEXT,
  'columns?': [{ expr: TEXT, 'name?': TEXT, 'width?': 'number', 'shown?': 'boolean' }],
  'order?': [TEXT],
};

/**
 * Reads what `encode` wrote, which anyone may have edited since.
 * @param {string} text
 * @returns {Settings}
 */
export function decode(text) {
  let settings;
  try {
    settings = JSON.parse(text);
  } catch {
    throw new Error('The table in the address is not valid JSON. The link may have been cut short.');
  }
  const wrong = misfit(settings, SHAPE, 'table');
  if (wrong) throw new Error(`In the address, ${wrong} is missing or of the wrong type.`);
  return settings;
}

/**
 * Names the first part of a value that lacks its shape.
 * @param {any} value
 * @param {any} shape
 * @param {string} path
 * @returns {string | undefined}
 */
function misfit(value, shape, path) {
  if (typeof shape === 'string') return typeof value === shape ? undefined : path;
  if (typeof value !== 'object' || value === null || Array.isArray(value) !== Array.isArray(shape)) return path;
  if (Array.isArray(value)) return value.map((item, i) => misfit(item, shape[0], `${path}[${i}]`)).find(Boolean);
  for (const [key, inner] of Object.entries(shape)) {
    const name = key.replace('?', '');
    const wrong = (name === key || name in value) && misfit(value[name], inner, `${path}.${name}`);
    if (wrong) return wrong;
  }
  return undefined;
}

/**
 * @template {{expr: string}} T
 * @param {T[] | undefined} items
 * @param {string} expr
 */
function without(items, expr) {
  return (items ?? []).filter((item) => item.expr !== expr);
}

/**
 * Leaves out the fields that say nothing. `shown` says something even when false.
 * @template {object} T
 * @param {T} object
 */
function prune(object) {
  const says = (/** @type {[string, any]} */ [name, value]) => value !== undefined && (value !== false || name === 'shown') && !(Array.isArray(value) && value.length === 0);
  return /** @type {T} */ (Object.fromEntries(Object.entries(object).filter(says)));
}
