// Choosing the tree and m.

import { current, selected, slide } from '../state.js';
import { getParam } from '../ui/address.js';
import { h } from '../ui/dom.js';
import { together } from '../ui/observable.js';
import { visibleText } from '../ui/text.js';
import { mistake, presets, subjectText } from './engine.js';
import { SAMPLE } from './sample.js';
import { addressHasTree, coding, FIRST_PRESET, k, m, MAX_M, rangeRule, step, study, subject } from './settings.js';

/** @import { Observable } from '../ui/observable.js' */
/** @import { Mistake } from './engine.js' */

const SLIDER_MAX = 16;
const EXCERPT = 30;

/** Turns to each document that is opened. For one that came with the address, the address has its say. */
export function followDocuments() {
  const treeInAddress = addressHasTree();
  let withAddress = current.get() !== null || getParam('url') !== null;
  let previewing = false;
  current.subscribe((session) => {
    if (!session) {
      if (subject.get().kind === 'document') study(FIRST_PRESET);
    } else if (withAddress) {
      if (!treeInAddress) subject.set({ kind: 'document' });
      withAddress = false;
    } else if (!previewing) {
      slide.set(null);
      study({ kind: 'document' });
    }
    previewing = session?.complete === false;
  });
}

export function treeChooser() {
  const select = h('select', { class: 'field', 'aria-label': 'Tree to study' });
  const again = h('button', { type: 'button', class: 'button' }, 'Another');
  select.addEventListener('change', () => {
    if (select.value === 'document') study({ kind: 'document' });
    else if (select.value === 'typed') study({ kind: 'typed', text: subjectText() ?? 'a(b, c(d))' });
    else study({ kind: 'preset', id: select.value, seed: 1 });
  });
  again.addEventListener('click', () => {
    const tree = subject.get();
    if (tree.kind === 'preset') study({ ...tree, seed: tree.seed + 1 });
  });
  const update = () => {
    const [tree, session] = [subject.get(), current.get()];
    const options = [
      ...(session ? [{ id: 'document', title: `Document: ${visibleText(session.name)}` }] : []),
      ...presets.get(),
      SAMPLE,
      { id: 'typed', title: 'Your own tree' },
    ];
    select.replaceChildren(...options.map(({ id, title }) => h('option', { value: id }, title)));
    select.value = tree.kind === 'preset' ? tree.id : tree.kind;
    again.hidden = select.value !== 'random';
  };
  for (const cause of [subject, presets, current]) cause.subscribe(update);
  return [select, again];
}

/**
 * Builds a field for a whole number. While it holds anything else it says so, and the setting keeps its last value.
 * @param {string} label
 * @param {string} name of the setting
 * @param {Observable<number>} setting
 * @param {number} min
 * @param {number} max
 */
export function numberField(label, name, setting, min, max) {
  const input = h('input', { type: 'number', class: 'field lesson-number', min, max, required: true });
  const element = h('span', { class: 'lesson-field' }, h('label', { class: 'lesson-label' }, label, input));
  const complaint = h('p', { class: 'lesson-mistake', role: 'alert' }, rangeRule(name, min, max));
  const judge = () => {
    input.ariaInvalid = String(!input.validity.valid);
    // An empty field is on its way to another number.
    if (input.validity.valid || input.value === '') complaint.remove();
    else element.append(complaint);
  };
  const show = () => {
    if (input.valueAsNumber !== setting.get()) input.valueAsNumber = setting.get();
    judge();
  };
  input.addEventListener('input', () => {
    judge();
    if (input.validity.valid) setting.set(input.valueAsNumber);
  });
  input.addEventListener('blur', () => {
    if (input.value !== '') setting.set(Math.max(min, Math.min(Math.round(input.valueAsNumber), max)));
    show();
  });
  setting.subscribe(show);
  return element;
}

export function sizeChooser() {
  const slider = h('input', { type: 'range', class: 'lesson-slider', min: 1, max: SLIDER_MAX, 'aria-label': 'Slider for m' });
  slider.addEventListener('input', () => m.set(slider.valueAsNumber));
  m.subscribe((value) => (slider.valueAsNumber = value));

  const own = h('button', { type: 'button', class: 'button', title: 'Show the clusters and bits that the blob really holds' });
  own.addEventListener('click', () => {
    const info = current.get()?.info;
    if (!info) return;
    together(() => {
      m.set(info.m);
      k.set(info.k);
      coding.set(info.coding);
      // At a large m the root is alone in its cluster. With no selection the engine picks a better place.
      if (selected.get() === 0) selected.set(null);
      step.set(null);
    });
  });
  const update = () => {
    const info = current.get()?.info;
    own.hidden = !info || info.m > MAX_M || subject.get().kind !== 'document';
    own.textContent = `As packed: m = ${info?.m}`;
  };
  for (const cause of [subject, current]) cause.subscribe(update);

  const field = numberField('Cluster size m', 'm', m, 1, MAX_M);
  // Another m has other steps.
  for (const input of [field, slider]) input.addEventListener('input', () => step.set(null));
  return [field, slider, own];
}

export function editor() {
  const input = h('textarea', {
    class: 'field mono',
    rows: 2,
    spellcheck: 'false',
    autocapitalize: 'off',
    'aria-label': 'Type a tree',
    'aria-describedby': 'lesson-mistake',
    placeholder: 'Or type a tree, as a(b, c(d)) or (a b (c d)), or in Newick, XML or JSON',
  });
  input.addEventListener('input', () => study({ kind: 'typed', text: input.value }));
  const message = h('div', { id: 'lesson-mistake' });
  const update = () => {
    const text = subjectText() ?? '';
    if (input.value !== text) input.value = text;
  };
  for (const cause of [subject, presets]) cause.subscribe(update);
  mistake.subscribe((fault) => {
    input.ariaInvalid = String(fault !== null);
    message.replaceChildren(...(fault ? [describe(fault)] : []));
  });
  return h('div', { class: 'lesson-editor' }, input, message);
}

/**
 * Quotes the text round a mistake, with the place marked.
 * @param {Mistake} fault
 */
function describe({ message, line, column, text }) {
  const characters = [...(text.split('\n')[line - 1] ?? '')];
  /** @type {(from: number, to: number) => string} */
  const slice = (from, to) => visibleText(characters.slice(Math.max(0, from), to).join(''));
  const at = column - 1;
  return h(
    'p',
    { class: 'lesson-mistake', role: 'alert' },
    `Line ${line}, column ${column}: ${visibleText(message)}`,
    characters.length > 0 &&
      h('code', {}, at > EXCERPT && '…', slice(at - EXCERPT, at), h('mark', {}, slice(at, at + 1) || ' '), slice(at + 1, at + EXCERPT)),
  );
}
