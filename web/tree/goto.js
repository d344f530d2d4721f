// Going to a node by its path, its number or its line.

import { exactSession } from '../engine/exact.js';
import { parseTarget } from '../lib/target.js';
import { current, reveal, selected, showInSource, view } from '../state.js';
import { openDialog } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { formatCount } from '../ui/format.js';
import { toast } from '../ui/notices.js';
import { Progress } from '../ui/progress.js';

/** @import { Target } from '../lib/target.js' */
/** @import { Session, SourcePlace } from '../state.js' */

/**
 * Finds the node that a number, a line or an expression names.
 * @param {Session} session
 * @param {string} text
 * @param {{signal?: AbortSignal}} [options]
 */
export async function resolveNode(session, text, options = {}) {
  return (await resolve(session, parseTarget(text), options)).node;
}

/**
 * @param {Session} session
 * @param {Target} target
 * @param {{signal?: AbortSignal}} options
 * @returns {Promise<SourcePlace>} with the column only if it could be used
 */
async function resolve(session, target, options) {
  // An expression may take long, so it runs where it can be cancelled.
  if (target.kind === 'path') return session.job('resolve', { target: target.path }, options);
  if (target.kind === 'line') {
    const { line, column } = target;
    const node = await session.call('line.node', { line: Math.min(line, Number.MAX_SAFE_INTEGER), within: selected.get() ?? 0 });
    const text = column ? await exactSession(session) : undefined;
    if (!text?.info.fileBytes) return { node, line };
    return { node: (await text.call('source.locate', { line, column })).node, line, column };
  }
  const { nodes } = session.info;
  if (target.number < nodes) return { node: target.number };
  const range = `The nodes ${session.complete ? 'are' : 'read so far are'} numbered from 0 to ${formatCount(nodes - 1)}.`;
  throw new Error(`There is no node ${target.number}. ${range}`);
}

/**
 * Decides what a bare number counts, and says so. Among lines it is a line.
 * @param {string} text
 * @returns {{target: Target, note?: string}}
 */
function interpret(text) {
  const target = parseTarget(text);
  if (target.kind !== 'number') return { target };
  const { number } = target;
  const [taken, other] = view.get() === 'source' ? ['line', 'node'] : ['node', 'line'];
  const note = `Taken as ${taken} ${formatCount(number)}. For the ${other}, type “${other} ${number}”.`;
  return { target: taken === 'line' ? { kind: 'line', line: number } : target, note };
}

export function openGoToDialog() {
  const usage = current.get()?.info.format.folder
    ? 'A file, a file and a line such as a.xml:120, a line of the selected file, a path, or the number of a node.'
    : 'A line, a line and column such as 48211:7, a path, or the number of a node.';
  const hint = h('p', { class: 'muted', id: 'go-to-hint' }, usage);
  /** @type {HTMLInputElement} */
  const input = h('input', {
    class: 'field mono',
    required: true,
    spellcheck: 'false',
    autocapitalize: 'off',
    placeholder: `line 120 or ${current.get()?.info.format.examplePath}`,
    'aria-label': 'Line, path or node number',
    'aria-describedby': hint.id,
    oninput: () => (hint.textContent = interpret(input.value).note ?? usage),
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
      const { target, note } = interpret(input.value);
      const place = await progress.run('Looking', (options) => resolve(session, target, options));
      dialog.close();
      if (view.get() === 'source') showInSource(place);
      else reveal(place.node);
      if (note) toast(note);
      else if (target.kind === 'line' && target.column && !place.column) toast('Went to the line. A packed document keeps no columns.');
    } catch (error) {
      if (!(error instanceof Error) || error.name === 'AbortError') return;
      input.ariaInvalid = 'true';
      fault.textContent = error.message;
      form.after(fault);
    }
  }

  const form = h('form', { class: 'inline', onsubmit }, input, h('button', { class: 'button primary' }, 'Go'));
  const dialog = openDialog('Go to', form, hint, progress.element);
  dialog.addEventListener('close', () => progress.cancel());
  input.focus();
}
