// The sections of the Statistics view. Each is drawn from whatever has been found so far.

import { h } from '../ui/dom.js';
import { formatBytes, formatCount, plural } from '../ui/format.js';
import { barChart, formatBits, legend } from './bars.js';
import { CONTEXTS, SIZES } from './survey.js';

/** @import { Child } from '../ui/dom.js' */
/** @import { Info } from '../engine/session.js' */
/** @import { Row, Series } from './bars.js' */
/** @import { Findings, Part } from './survey.js' */

const SHAPE = { name: 'Shape', look: 'series-shape' };
const LABELS = { name: 'Labels', look: 'series-labels' };
const CLUSTERS = { name: 'Cluster tree, P and sums', look: 'series-clusters' };
export const DICTIONARY = { name: 'Dictionary', look: 'series-dictionary' };
const OTHER = { name: 'Names and headers', look: 'series-other' };
const INDEXES = { name: 'Indexes, rebuilt on opening', look: 'series-indexes' };

/** @type {Record<string, Series | undefined>} the series of the tree's parts, by name */
const SERIES = {
  'cluster tree': CLUSTERS,
  'cluster names': CLUSTERS,
  'degree sequences': CLUSTERS,
  'partial sums': CLUSTERS,
  'label counts': CLUSTERS,
  'token models': DICTIONARY,
  dictionary: DICTIONARY,
};

const ENTROPIES = /** @type {const} */ ([
  ['h_tree', 'T', 'The shape alone: how hard it is to guess how many children a node has.'],
  ['h_labels', 'L', 'The labels alone: how hard it is to guess a node’s label from its context.'],
  ['h_tree_given_labels', 'T|L', 'The shape, once the node’s label and context are known. Never above H(T).'],
  ['h_labels_given_tree', 'L|T', 'The labels, once the number of children is known too. Never above the labels alone.'],
]);

/**
 * Writes the name of an entropy, such as H₂(T|L).
 * @param {string} of
 * @param {number | string} k
 */
function entropy(of, k) {
  return h('span', { class: 'statistics-formula' }, 'H', of !== 'T' && h('sub', {}, k), `(${of})`);
}

/**
 * @param {Info} info
 * @param {Findings} findings
 */
export function summary({ nodes, labels, height, blobBytes, fileBytes }, { space }) {
  const facts = {
    Nodes: formatCount(nodes),
    Labels: formatCount(labels),
    Height: formatCount(height),
    Structure: space ? formatBytes(space.structure_bytes) : '…',
    ...(fileBytes ? { 'Whole file': formatBytes(fileBytes) } : { 'Whole blob': formatBytes(blobBytes) }),
  };
  const items = Object.entries(facts).map(([name, value]) => h('div', {}, h('dt', { class: 'caption' }, name), h('dd', {}, value)));
  return [h('dl', { class: 'statistics-facts' }, items)];
}

/**
 * @param {Findings} findings
 * @param {number} chosen the k that the chart uses
 */
export function entropies({ measures }, chosen) {
  const column = (/** @type {number} */ k) => (k === chosen ? 'number statistics-chosen' : 'number');
  const rows = ENTROPIES.map(([field, of, meaning]) =>
    h(
      'tr',
      {},
      h('th', { scope: 'row' }, entropy(of, 'k'), h('span', { class: 'muted statistics-meaning' }, meaning)),
      CONTEXTS.map((k) => h('td', { class: column(k) }, formatBits(measures.find((found) => found.k === k)?.[field]))),
    ),
  );
  const head = h('tr', {}, h('th', { scope: 'col' }, 'Bits a node'), CONTEXTS.map((k) => h('th', { scope: 'col', class: column(k) }, `k = ${k}`)));
  return [
    note('A node’s context is the labels of its k nearest ancestors. The longer it is, the less is left to guess.'),
    h('table', { class: 'table statistics-entropies', 'aria-label': 'Entropies' }, h('thead', {}, head), h('tbody', {}, rows)),
  ];
}

/**
 * @param {Info} info
 * @param {Findings} findings
 * @param {number} k
 */
export function bounds({ nodes, labels, m }, { space, measures }, k) {
  const found = measures.find((each) => each.k === k);
  /** @type {(name: string, formula: Child[]) => Child[]} */
  const label = (name, formula) => [name, ' ', h('span', { class: 'muted' }, formula)];
  /** @type {(name: string, shape: 0 | 2, labels: 1 | 3) => Row} */
  const bound = (name, shape, labels) => ({
    label: label(name, [entropy(ENTROPIES[shape][1], k), ' + ', entropy(ENTROPIES[labels][1], k)]),
    segments: found && [[SHAPE, found[ENTROPIES[shape][0]]], [LABELS, found[ENTROPIES[labels][0]]]],
  });
  return [
    note('What the tree costs without its text. The bounds leave out the names and every index; Copse’s size counts them.'),
    barChart('Bounds and real size', ['Encoding'], [
      { label: label('Plain', ['2 + ⌈log σ⌉']), segments: [[SHAPE, 2], [LABELS, Math.ceil(Math.log2(labels))]] },
      bound('Older bound', 0, 1),
      bound('Mixed bound', 2, 1),
      bound('Mixed bound', 0, 3),
      { label: label('Copse', [`as packed, m = ${m}`]), segments: space && segmentsOf(structure(space.parts), nodes), ours: true },
    ]),
    legend([SHAPE, LABELS, CLUSTERS, DICTIONARY, OTHER, INDEXES]),
  ];
}

/**
 * @param {Info} info
 * @param {Findings} findings
 */
export function parts({ nodes, fileBytes }, { space }) {
  const rows = structure(space?.parts ?? []).map((part) => ({
    label: part.name[0].toUpperCase() + part.name.slice(1),
    figures: [formatBytes(part.bytes), formatBytes(part.index_bytes)],
    segments: segmentsOf([part], nodes),
  }));
  const inBlob = space ? `The values, its text, take the other ${formatBytes(space.blob_bytes - space.structure_bytes)} of the blob.` : '';
  const values = fileBytes ? 'The values, its text, are read from the file itself.' : inBlob;
  return [note(`The parts of the document’s structure. ${values}`), barChart('Size by part', ['Part', 'Stored', 'Index'], rows)];
}

/**
 * @param {Info} info
 * @param {Findings} findings
 */
export function sizes(info, { trials }) {
  const rows = SIZES.map((m) => {
    const trial = trials.find((each) => each.m === m);
    return {
      label: formatCount(m),
      figures: trial && [formatCount(trial.clusters)],
      segments: trial && segmentsOf(trial.parts, trial.nodes),
      ours: m === info.m,
    };
  });
  const tried = trials[0]?.nodes ?? info.nodes;
  const what = tried < info.nodes ? `The tree of the first ${plural(tried, 'node')}` : 'The tree';
  return [
    note(`${what}, built again for each m, without its names. Every cluster costs some bits, whatever its size, and at m = 1 every node is a cluster. A larger m shares that cost out, but fewer clusters repeat, so the dictionary takes over.`),
    barChart('Size against m', ['m', 'Clusters'], rows),
    legend([CLUSTERS, DICTIONARY, INDEXES]),
  ];
}

/** @param {Part[]} parts */
function structure(parts) {
  return parts.filter(({ name }) => name !== 'values');
}

/**
 * @param {Part[]} parts
 * @param {number} nodes
 * @returns {[Series, number][]}
 */
export function segmentsOf(parts, nodes) {
  /** @type {(part: Part, series: Series) => number} */
  const bytes = (part, series) => {
    if (series === INDEXES) return part.index_bytes;
    return series === (SERIES[part.name] ?? OTHER) ? part.bytes : 0;
  };
  return [CLUSTERS, DICTIONARY, OTHER, INDEXES].map((series) => [series, (8 * parts.reduce((sum, part) => sum + bytes(part, series), 0)) / nodes]);
}

/** @param {string} text */
function note(text) {
  return h('p', { class: 'muted' }, text);
}
