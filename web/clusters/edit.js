// Changing a typed tree or a preset by pointing: pick a node, then add to it, relabel it or remove it.

import { h } from '../ui/dom.js';
import { iconButton } from '../ui/icons.js';
import { showError } from '../ui/notices.js';
import { Observable } from '../ui/observable.js';
import { shown, typedEngine } from './engine.js';
import { panel, study } from './settings.js';
import { clicked, onStage, parts } from './stage.js';

/** The node that the edits are to. */
export const editing = new Observable(/** @type {number | null} */ (null));

export function editBar() {
  const label = h('input', { class: 'field', size: 8, required: true, spellcheck: 'false', autocapitalize: 'off', 'aria-label': 'Label' });
  const chosen = () => shown.get()?.scene.nodes.find(({ number }) => number === editing.get());

  /** @param {string} op */
  const apply = async (op) => {
    const [node, text] = [editing.get(), shown.get()?.request.params.text];
    if (node === null || text === undefined || (op !== 'remove' && !label.reportValidity())) return;
    try {
      const changed = await typedEngine.call('edit', { text, edit: { op, node, label: label.value } });
      if (op === 'remove') editing.set(null);
      lastEdit = changed;
      study({ kind: 'typed', text: changed });
    } catch (error) {
      showError(error, { title: 'Could not change the tree' });
    }
  };
  /** @type {(op: string, text: string) => HTMLButtonElement} */
  const button = (op, text) => h('button', { type: 'button', class: 'button', onclick: () => apply(op) }, text);
  const notForRoot = [button('sibling', 'Add sibling'), button('remove', 'Remove')];
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    event.preventDefault();
    apply('relabel');
  };
  const form = h(
    'form',
    { class: 'lesson-edit', 'aria-label': 'Change the picked node', onsubmit },
    label,
    h('button', { class: 'button' }, 'Relabel'),
    button('child', 'Add child'),
    notForRoot,
    iconButton('close', 'Stop editing', () => editing.set(null)),
  );

  /** @type {string | undefined} An edit keeps the number of its node, but any other change of the tree may not. */
  let lastEdit;
  clicked.subscribe((pick) => {
    lastEdit = shown.get()?.request.params.text;
    if (pick && onStage('edit') && panel.get() !== 'queries' && lastEdit !== undefined) editing.set(pick.node);
  });
  shown.subscribe((last) => (last?.request.params.text === lastEdit && chosen()) || editing.set(null));
  parts.subscribe(() => editing.set(null));
  editing.subscribe(() => {
    const node = chosen();
    form.hidden = !node;
    label.value = node?.label ?? '';
    for (const control of notForRoot) control.disabled = node?.parent === -1;
  });
  return form;
}
