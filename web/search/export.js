// What can be done with all the hits of a search at once.

import { showTable } from '../state.js';
import { copy, download, indentItem, PLAIN_TEXT, subtreesExport } from '../ui/export.js';
import { iconButton } from '../ui/icons.js';
import { openMenu } from '../ui/popup.js';

/** @import { Session } from '../engine/session.js' */
/** @import { Export } from '../ui/export.js' */
/** @import { Query } from './find.js' */

/**
 * Builds the buttons that open the hits as a table, and copy or save them. Each runs the search again,
 * so it takes all the hits even if the list has only some.
 * @param {Session} session
 * @param {Query} query
 */
export function hitButtons(session, query) {
  const nodes = /** @type {const} */ ({ kind: 'hits', query });
  /** @type {(noun: string, method: 'exportValues' | 'exportPaths') => Export} */
  const lines = (noun, method) => ({ ...PLAIN_TEXT, noun, part: `hit-${noun}`, write: (job) => session.job(method, { nodes }, job) });
  const exports = [lines('values', 'exportValues'), lines('paths', 'exportPaths'), { ...subtreesExport(session, nodes, 'hits'), noun: 'subtrees' }];

  const label = 'Copy or save the hits';
  const menu = iconButton('download', label, () =>
    openMenu(menu, label, [
      exports.map((what) => ({ label: `Copy ${what.noun}`, icon: 'copy', run: () => copy(session, what) })),
      exports.map((what) => ({ label: `Save ${what.noun}`, icon: 'download', run: () => download(session, what) })),
      [indentItem()],
    ]),
  );
  menu.ariaHasPopup = 'dialog';
  return [iconButton('table', 'Show the hits as a table', () => showTable(nodes)), menu];
}
