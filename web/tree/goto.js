// Going to a node by its path or its number.

import { current, reveal } from '../state.js';
import { openDialog } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { formatCount } from '../ui/format.js';
import { Progress } from '../ui/progress.js';

/**
 * Finds the node that a number or an expression names.
 * @param {import('../state.js').Session} session
 * @param {string} target
 * @param {{signal?: AbortSignal}} [options]
 * @returns {Promise<number>}
 */
export async function resolveNode(session, target, options = {}) {
  const number = /^\s*#?(\d[\d,]*)\s*$/.exec(target)?.[1].replaceAll(',', '');
  // An expression may take long, so it runs where it can be cancelled.
  if (number === undefined) return (await session.job('resolve', { target }, options)).node;
  const { nodes } = session.info;
  if (Number(number) < nodes) return Number(number);
  const range = `The nodes ${session.complete ? 'are' : 'read so far are'} numbered from 0 to ${formatCount(nodes - 1)}.`;
  throw new Error(`There is no node ${number}. ${range}`);
}

export function openGoToDialog() {
  const input = h('input', {
    class: 'field mono',
    required: true,
    spellcheck: 'false',
    autocapitalize: 'off',
    placeholder: `${current.get()?.info.format.examplePath} or 1234`,
    'aria-label': 'Path or node number',
  });
  const progress = new Progress();
  const fault = h('p', { class: 'field-error', role: 'alert' });

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    const session = current.get();
    if (!session) return;
    fault.remove();
    input.ariaInvalid = null;
    try {
      const node = await progress.run('Looking', (options) => resolveNode(session, input.value, options));
      dialog.close();
      reveal(node);
    } catch (error) {
      if (!(error instanceof Error) || error.name === 'AbortError') return;
      input.ariaInvalid = 'true';
      fault.textContent = error.message;
      form.after(fault);
    }
  }

  const form = h('form', { class: 'inline', onsubmit }, input, h('button', { class: 'button primary' }, 'Go'));
  const dialog = openDialog('Go to a node', form, progress.element);
  dialog.addEventListener('close', () => progress.cancel());
  input.focus();
}
