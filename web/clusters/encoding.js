// The Encoding panel: the bits of T1 to T3, and the dictionary behind T4.

import { h } from '../ui/dom.js';
import { documentText } from '../ui/text.js';
import { numberField } from './controls.js';
import { clusterKey, hue, nodeKey } from './lights.js';
import { coding, k, MAX_K } from './settings.js';
import { onStage } from './stage.js';

/** @import { Child } from '../ui/dom.js' */
/** @import { Bits, Entry, Scene } from './types.js' */

export function codingChooser() {
  const select = h(
    'select',
    { class: 'field', onchange: ({ target }) => coding.set(target.value) },
    h('option', { value: 'plain' }, 'plain: one code'),
    h('option', { value: 'context' }, 'context: a code for each K'),
  );
  coding.subscribe((value) => (select.value = value));
  return [
    h('label', { class: 'lesson-label' }, 'Coding', select),
    numberField('Context length k', 'k', k, 0, MAX_K),
  ];
}

/** @param {Scene} scene */
export function drawEncoding(scene) {
  const pane = (/** @type {string} */ label, /** @type {Child[]} */ ...content) =>
    h('div', { class: 'lesson-pane', role: 'group', tabindex: 0, 'aria-label': label }, content);
  return [
    onStage('t1') && pane('Bits', drawVectors(scene), onStage('notes') && h('p', { class: 'muted lesson-notes' }, scene.encoding.notes.join(' '))),
    onStage('t4') && pane('Dictionary', drawDictionary(scene)),
  ].filter((element) => element !== false);
}

/** @param {Scene} scene */
function drawVectors({ clusters, encoding }) {
  const byNumber = new Map(clusters.map((cluster) => [cluster.number, cluster]));
  /** @type {(cluster: number, ...lines: Child[]) => HTMLElement} */
  const cell = (cluster, ...lines) =>
    h('span', { class: `lesson-bits ${hue(byNumber.get(cluster))}`, 'data-for': cluster < 0 ? null : clusterKey(cluster) }, lines);
  /** @type {(name: string, about: string, cells: HTMLElement[]) => HTMLElement[]} */
  const row = (name, about, cells) => [
    h('dt', {}, h('strong', {}, name), ' ', about),
    h('dd', { class: `lesson-${name.toLowerCase()}` }, cells),
  ];
  /** @type {(bits: Bits) => HTMLElement} */
  const coded = ({ cluster, text }) => cell(cluster, h('b', {}, byNumber.get(cluster)?.letter), h('span', {}, text));
  /** @type {(bits: Bits, i: number) => HTMLElement} */
  const bordered = ({ cluster, text }, i) => cell(cluster, h('span', {}, text), h('span', {}, encoding.borders[i].text));
  return h(
    'dl',
    { class: 'lesson-vectors' },
    row('T1', 'brackets', encoding.parens.map(({ cluster, text }) => cell(cluster, text))),
    row('T2', 'P, and its codes', encoding.codes.map(coded)),
    onStage('t3') && row('T3', 'degrees, borders', encoding.degrees.map(bordered)),
  );
}

/** @param {Scene} scene */
function drawDictionary({ clusters, nodes, encoding }) {
  const byNumber = new Map(clusters.map((cluster) => [cluster.number, cluster]));
  /** @type {Map<number, string[]>} the keys of each cluster's nodes, in preorder */
  const members = new Map(clusters.map(({ number }) => [number, []]));
  for (const node of nodes) members.get(node.cluster)?.push(nodeKey(node.number));

  /** @param {Entry} entry */
  const row = (entry) => {
    const nodeAt = (/** @type {number} */ i) => entry.clusters.map((cluster) => members.get(cluster)?.[i]).join(' ');
    return h(
      'tr',
      { class: hue(byNumber.get(entry.clusters[0])), 'data-for': entry.clusters.map(clusterKey).join(' ') },
      h('th', { scope: 'row' }, h('span', { class: 'lesson-bits' }, entry.letter)),
      h('td', { class: 'number' }, entry.clusters.length),
      h('td', { class: 'mono' }, entry.code),
      h('td', {}, entry.k.length > 0 ? documentText(entry.k.join(' / ')) : 'ε'),
      h('td', { class: 'number' }, entry.n),
      h('td', {}, entry.v.flatMap((text, i) => [h('span', { class: 'lesson-item', 'data-for': nodeAt(i) }, documentText(text)), ' '])),
    );
  };
  /** @type {(text: string, title?: string, number?: boolean) => HTMLElement} */
  const head = (text, title, number) => h('th', { scope: 'col', title, class: number ? 'number' : null }, text);
  return h(
    'table',
    { class: 'table lesson-dictionary' },
    h(
      'thead',
      {},
      h(
        'tr',
        {},
        head('T4', 'The dictionary: a row for each cluster and context'),
        head('Uses', 'Its uses among the clusters drawn', true),
        head('Code', 'ε is the empty codeword'),
        head('K', 'The k labels above its roots'),
        head('N', 'Its number of nodes', true),
        head('V', 'Its nodes in preorder: (1, label) for a port, else (0, label, degree)'),
      ),
    ),
    h('tbody', {}, encoding.dictionary.map(row)),
  );
}
