import { h } from '../ui/dom.js';

/**
 * @typedef {object} Choice
 * @property {import('../ui/dom.js').Child} label
 * @property {string} detail
 * @property {() => unknown} choose
 * @property {HTMLElement} [extra] a second button
 */

/**
 * Builds a list of buttons, each with a name and a quieter detail.
 * @param {Choice[]} choices
 */
export function choiceList(choices) {
  const items = choices.map(({ label, detail, choose, extra }) => {
    const text = [h('span', {}, label), ' ', h('span', { class: 'muted' }, detail)];
    return h('li', {}, h('button', { type: 'button', class: 'choice', onclick: choose }, text), extra);
  });
  return h('ul', { class: 'choices' }, items);
}
