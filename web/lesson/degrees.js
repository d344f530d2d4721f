// The nodes counted by label and degree: where a column has one entry, its label tells the degree.

import { shown } from '../clusters/engine.js';
import { nodeKey } from '../clusters/lights.js';
import { onStage, parts } from '../clusters/stage.js';
import { h } from '../ui/dom.js';
import { documentText } from '../ui/text.js';

export function degreeTable() {
  const element = h('div', { class: 'slide-degrees' });
  const draw = () => {
    const table = onStage('degrees') && shown.get()?.scene.degrees;
    if (!table) return element.replaceChildren();
    /** @param {number[]} nodes */
    const cell = (nodes) => h('td', { 'data-for': nodes.length > 0 && nodes.map(nodeKey).join(' ') }, nodes.length || '·');
    const alone = h('td', {}, `H(T) = ${table.tree.toFixed(2)} bits`);
    const given = h('td', { colspan: table.labels.length }, `with the label known, H(T|L) = ${table.given.toFixed(2)} bits`);
    const headings = ['Nodes with', 'any label', ...table.labels.map(({ label }) => documentText(label))];
    const rows = table.degrees.map((degree, i) =>
      h('tr', {}, h('th', { scope: 'row' }, `degree ${degree}`), [table.all, ...table.labels].map(({ nodes }) => cell(nodes[i]))),
    );
    element.replaceChildren(
      h(
        'table',
        { class: 'table', 'aria-label': 'Nodes by degree and label' },
        h('thead', {}, h('tr', {}, headings.map((text) => h('th', { scope: 'col' }, text)))),
        h('tbody', {}, rows),
        h('tfoot', {}, h('tr', {}, h('th', { scope: 'row' }, 'A degree costs'), alone, given)),
      ),
    );
  };
  for (const cause of [shown, parts]) cause.subscribe(draw);
  return element;
}
