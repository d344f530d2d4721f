import { Coalescer } from '../lib/coalescer.js';
import { h } from '../ui/dom.js';
import { copy, download, valueExport } from '../ui/export.js';
import { formatBytes, formatCount } from '../ui/format.js';
import { iconButton } from '../ui/icons.js';
import { documentText } from '../ui/text.js';

/** @import { Session } from '../engine/index.js' */
/** @import { Fault } from '../ui/fault.js' */
/** @typedef {import('../engine/calls.js').inspect.Page} Page */

/**
 * Shows a value of any size, a page at a time.
 * @param {Session} session
 * @param {number} node the leaf that holds it
 * @param {Page} first
 * @param {Fault} fault
 */
export function valueSection(session, node, first, fault) {
  const text = h('pre', { class: 'inspector-value', tabindex: 0, role: 'group', 'aria-label': 'Value' });
  /** @param {Page} page */
  const show = (page) => {
    text.replaceChildren(documentText(page.text, { multiline: true }));
    text.scrollTop = 0;
  };
  let wanted = 0;
  /** @type {Coalescer} */
  const loading = new Coalescer(() =>
    session.call('valuePage', { node, page: wanted }).then(show, (error) => fault.show(error, loading.request)),
  );
  /** @param {number} page */
  const turn = (page) => {
    wanted = page;
    loading.request();
  };
  show(first);
  return h(
    'div',
    { class: 'inspector-section' },
    h(
      'div',
      { class: 'inspector-heading' },
      h('h3', { class: 'caption' }, 'Value'),
      h('span', { class: 'muted' }, formatBytes(first.bytes)),
      iconButton('copy', 'Copy value', () => copy(session, valueExport(session, node))),
      iconButton('download', 'Download value', () => download(session, valueExport(session, node))),
    ),
    first.bytes > 0 ? text : h('p', { class: 'muted' }, 'Empty'),
    first.pages > 1 && pager(first.pages, turn),
  );
}

/**
 * @param {number} pages
 * @param {(index: number) => void} turn
 */
function pager(pages, turn) {
  let number = 1;
  /** @param {number} to */
  const go = (to) => {
    number = Math.max(1, Math.min(Math.trunc(to) || number, pages));
    field.value = String(number);
    // A disabled button would lose the focus.
    previous.ariaDisabled = String(number === 1);
    next.ariaDisabled = String(number === pages);
    turn(number - 1);
  };
  const previous = iconButton('left', 'Previous page', () => go(Math.max(1, number - 1)));
  const next = iconButton('right', 'Next page', () => go(number + 1));
  const field = h('input', { class: 'field number', type: 'number', min: 1, max: pages, value: 1 });
  field.addEventListener('change', () => go(field.valueAsNumber));
  previous.ariaDisabled = 'true';
  const total = h('span', {}, `of ${formatCount(pages)}`);
  return h('div', { class: 'inspector-pager' }, previous, h('label', {}, 'Page ', field), total, next);
}
