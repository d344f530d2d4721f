import { Coalescer } from '../lib/coalescer.js';
import { reveal } from '../state.js';
import { h } from '../ui/dom.js';
import { formatCount } from '../ui/format.js';
import { documentText } from '../ui/text.js';
import { gloss } from './gloss.js';
import { marksIn, Pager, rewind, section } from './parts.js';

const PER_PAGE = 100;

/**
 * Lists any number of attributes. Choosing one selects it, which shows its whole value.
 * @param {import('./parts.js').Showing} showing
 * @param {number} node
 * @param {number} count
 */
export async function attributesSection(showing, node, count) {
  const list = h('dl', { class: 'inspector-attributes' });
  let from = 0;
  const load = async () => {
    const attributes = await showing.session.call('attributes', { node, from, to: Math.min(from + PER_PAGE, count) });
    const marks = await marksIn(showing, attributes.map(({ value }) => value));
    list.replaceChildren(...attributes.map((attribute, i) => row(attribute, marks[i])));
    rewind(list);
  };
  /** @type {Coalescer} */
  const loading = new Coalescer(() => load().catch((error) => showing.fault.show(error, loading.request)));
  const pager = new Pager(Math.ceil(count / PER_PAGE), (index) => {
    from = index * PER_PAGE;
    loading.request();
  });
  await load();
  return section('Attributes', { amount: formatCount(count), tools: [pager.element] }, list);
}

/**
 * @param {import('../engine/calls.js').inspect.Attribute} attribute
 * @param {[number, number][] | undefined} marks
 */
function row({ node, name, value, cut }, marks) {
  const select = (/** @type {Node | string} */ label) => h('button', { type: 'button', title: 'Select it, to see all of it', onclick: () => reveal(node) }, label);
  return h(
    'div',
    {},
    h('dt', { class: 'mono syntax-attribute' }, select(documentText(name))),
    h('dd', {}, h('span', { class: 'mono' }, documentText(value, { marks })), cut ? select('… more') : gloss(value)),
  );
}
