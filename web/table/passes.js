// Asks the engine about tables, and shares the passes over a document out among workers. Nothing here touches the page.

import { spill } from '../lib/streams.js';
import { countWorkers } from '../search/find.js';
import { RowList } from './rowlist.js';

/** @import { nodeset, table } from '../engine/calls.js' */
/** @import { Session } from '../engine/session.js' */
/** @import { Write } from '../lib/streams.js' */

/** @typedef {{signal?: AbortSignal, onProgress?: (progress: {done: number, total: number}) => void}} Options */
/** @typedef {'csv' | 'tsv' | 'ndjson'} FileKind */

/** @type {Record<FileKind, table.Form>} */
const FORMS = { csv: 'excel', tsv: 'tsv', ndjson: 'ndjson' };

/** About how much of the time goes into reading the rows, where they are then merged. */
const READING = 0.8;

/**
 * Returns the sets of records below a node, best first.
 * @param {Session} session
 */
export const likelyRecords = (session, node = 0) => session.call('table.likely', { node });

/**
 * Returns the first rows and their columns. Those of a search may be far in, so it gets a worker of its own.
 * @param {Session} session
 * @param {nodeset.Spec} rows
 * @param {Options} [options]
 */
export function firstRows(session, rows, options) {
  const mayBeFar = rows.kind === 'hits' || (rows.kind === 'path' && !isNearStart(rows));
  return mayBeFar ? session.job('table.first', { rows }, options) : session.call('table.first', { rows });
}

/** @param {nodeset.Spec} rows */
const isNearStart = ({ node = 0, within = 0 }) => node - within < 100_000;

/**
 * @param {Session} session
 * @param {table.Spec} spec
 * @param {table.Ref[]} refs
 */
export const readRows = (session, spec, refs) => session.call('table.rows', { spec: cellsOf(spec), refs });

/**
 * Returns whole cells as text for a spreadsheet.
 * @param {Session} session
 * @param {table.Spec} spec
 * @param {table.Ref[]} refs
 */
export const copyCells = (session, spec, refs, { header = false } = {}) => session.call('table.copy', { spec: cellsOf(spec), refs, header });

/** @param {table.Spec} spec */
const cellsOf = ({ rows, columns, each }) => ({ rows, columns, each });

/**
 * Returns what is wrong with a table, if anything.
 * @param {Session} session
 * @param {table.Spec} spec
 */
export const checkSpec = async (session, spec) => (await session.call('table.check', { spec })) ?? undefined;

/**
 * Returns the query and the command that give the same rows.
 * @param {Session} session
 * @param {table.Spec} spec
 */
export const describeTable = (session, spec) => session.call('table.recipe', { spec, file: session.name });

/**
 * Finds all the columns of some rows, and counts those.
 * @param {Session} session
 * @param {nodeset.Spec} rows
 * @param {Options} [options]
 */
export async function surveyColumns(session, rows, options = {}) {
  const parts = await inParts(session, options, (part, own) => session.job('table.census', { spec: { rows }, part }, own));
  return session.job('table.infer', parts, { signal: options.signal });
}

/**
 * @param {Session} session
 * @param {table.Spec} spec
 * @param {Options} [options]
 */
export async function listRows(session, spec, options = {}) {
  const sorted = Boolean(spec.sort?.length);
  const parts = await spillParts(session, 'table.list', { spec: { ...spec, columns: [] } }, stage(options, 0, sorted ? READING : 1));
  if (!sorted) return new RowList(new Blob(parts.map(({ bytes }) => bytes)));
  const { bytes } = await spill((onWrite) => session.job('table.join', { parts }, { ...stage(options, READING, 1), onWrite }));
  return new RowList(bytes);
}

/**
 * Sums up an expression over the rows that pass the table's filters.
 * @param {Session} session
 * @param {table.Spec} spec
 * @param {string} expr
 * @param {Options} [options]
 */
export async function profileColumn(session, spec, expr, options = {}) {
  const parts = await countValues(session, spec, { name: '', expr }, stage(options, 0, READING));
  return session.job('table.profile', { parts }, stage(options, READING, 1));
}

/**
 * Sums up the values of a path of the Overview, and names the table in which they are a column.
 * @param {Session} session
 * @param {{node: number, within?: number, anyKeys?: number[]}} path
 * @param {Options} [options]
 */
export async function profilePath(session, path, options) {
  /** @type {nodeset.Spec} */
  const rows = { ...path, kind: 'path' };
  const [profile, table] = await Promise.all([profileColumn(session, { rows }, '', options), session.call('table.home', { rows })]);
  return { ...profile, table };
}

/**
 * @param {Session} session
 * @param {table.Spec} spec
 * @param {FileKind | 'subtrees'} kind
 * @param {Write} write
 * @param {Options & {indent?: boolean}} [options]
 * @returns {Promise<{caveats?: string[]}>}
 */
export async function exportTable(session, spec, kind, write, options = {}) {
  if (kind === 'subtrees') {
    const list = await listRows(session, spec, stage(options, 0, 0.3));
    return session.job('table.subtrees', { list: list.bytes, indent: options.indent }, { ...stage(options, 0.3, 1), onWrite: write });
  }
  const sorted = Boolean(spec.sort?.length);
  const parts = await spillParts(session, 'table.export', { spec, form: FORMS[kind] }, stage(options, 0, sorted ? READING : 1));
  if (sorted) return session.job('table.join', { parts }, { ...stage(options, READING, 1), onWrite: write });
  for (const { bytes } of parts) await bytes.stream().pipeTo(new WritableStream({ write }), { signal: options.signal });
  return {};
}

/**
 * Writes each value of a column with the number of rows that have it, commonest first.
 * @param {Session} session
 * @param {table.Spec} spec
 * @param {table.Column} column
 * @param {FileKind} kind
 * @param {Write} write
 * @param {Options} [options]
 * @returns {Promise<{caveats?: string[]}>}
 */
export async function exportCounts(session, spec, column, kind, write, options = {}) {
  const parts = await countValues(session, spec, column, stage(options, 0, READING));
  const params = { parts, name: column.name, form: FORMS[kind] };
  const ranked = await spill((onWrite) => session.job('table.rank', params, { ...stage(options, READING, 0.9), onWrite }));
  return session.job('table.join', { parts: [ranked] }, { ...stage(options, 0.9, 1), onWrite: write });
}

/**
 * @param {Session} session
 * @param {table.Spec} spec
 * @param {table.Column} column
 * @param {Options} options
 */
const countValues = (session, spec, column, options) => spillParts(session, 'table.count', { spec: { ...spec, columns: [column], sort: [] } }, options);

/**
 * @param {Session} session
 * @param {'table.list' | 'table.export' | 'table.count'} method
 * @param {{spec: table.Spec, form?: table.Form}} params
 * @param {Options} options
 */
function spillParts(session, method, params, options) {
  return inParts(session, options, (part, own) => spill((onWrite) => session.job(method, { ...params, part }, { ...own, onWrite })));
}

/**
 * Runs all parts of a pass at once. If one fails, the others are ended.
 * @template T
 * @param {Session} session
 * @param {Options} options
 * @param {(part: table.Part, options: Options) => Promise<T>} run
 */
async function inParts(session, { signal, onProgress }, run) {
  const fractions = new Array(countWorkers(session)).fill(0);
  const failure = new AbortController();
  try {
    return await Promise.all(fractions.map((_, index) => run({ index, of: fractions.length }, {
      signal: signal ? AbortSignal.any([signal, failure.signal]) : failure.signal,
      onProgress({ done, total }) {
        fractions[index] = done / total;
        onProgress?.({ done: fractions.reduce((sum, fraction) => sum + fraction), total: fractions.length });
      },
    })));
  } catch (error) {
    failure.abort();
    throw error;
  }
}

/**
 * Returns the options for a step that takes the work from one fraction to another.
 * @param {Options} options
 * @param {number} from
 * @param {number} to
 * @returns {Options}
 */
function stage({ signal, onProgress }, from, to) {
  return { signal, onProgress: ({ done, total }) => onProgress?.({ done: from + ((to - from) * done) / total, total: 1 }) };
}
