import { current, painted, reveal, selected } from '../state.js';
import { h } from '../ui/dom.js';
import { plural } from '../ui/format.js';
import { documentText } from '../ui/text.js';

/** @typedef {import('../engine/calls.js').rows.Crumb} Crumb */

/** Builds the path from the root element to the selected node. Each step is a button. */
export function breadcrumb() {
  const list = h('ol');
  const element = h('nav', { class: 'tree-path', 'aria-label': 'Breadcrumb' }, list);
  /** @type {{session: unknown, node: number | null}} */
  let asked = { session: null, node: null };

  async function update() {
    const session = current.get();
    const node = selected.get();
    if (session === asked.session && node === asked.node) return;
    if (session && node && !painted.get()) return;
    const request = (asked = { session, node });
    // The rows need the same pages, and report any fault in reading them.
    /** @type {Crumb[]} */
    const crumbs = session && node ? await session.call('breadcrumb', { node }).catch(() => []) : [];
    if (request !== asked) return;
    list.replaceChildren(...crumbs.flatMap((crumb, i) => items(crumb, crumbs[i - 1], crumb.node === node)));
  }

  for (const cause of [current, selected, painted]) cause.subscribe(update);
  return element;
}

/**
 * @param {Crumb} crumb
 * @param {Crumb | undefined} above
 * @param {boolean} last
 */
function items({ node, depth, label }, above, last) {
  const onclick = () => reveal(node);
  const item = h('li', {}, h('button', { type: 'button', onclick, 'aria-current': last ? 'location' : null }, documentText(label)));
  const skipped = depth - (above?.depth ?? 0) - 1;
  return skipped > 0 ? [h('li', {}, h('span', { class: 'muted' }, `… ${plural(skipped, 'level')} …`)), item] : [item];
}
