// The side panel that says what the nodes of one path hold.

import { showTable } from '../state.js';
import { profilePath } from '../table/passes.js';
import { drawProfile } from '../table/profile.js';
import { h } from '../ui/dom.js';
import { iconButton } from '../ui/icons.js';
import { Task } from '../ui/task.js';
import { documentText } from '../ui/text.js';

/** @import { Session } from '../engine/index.js' */

export class PathProfile {
  #task = new Task();
  #title = h('h2', { class: 'mono truncate' });
  #body = h('div');
  element;

  /** @param {() => void} onClose */
  constructor(onClose) {
    const close = () => {
      this.close();
      onClose();
    };
    this.element = h(
      'section',
      { class: 'side profile-panel', 'aria-label': 'Profile', hidden: true },
      h('div', { class: 'bar' }, this.#title, iconButton('close', 'Close the profile', close)),
      h('div', { class: 'profile-body' }, this.#task.element, this.#body),
    );
  }

  /**
   * @param {Session} session
   * @param {{node: number, within: number, anyKeys?: number[]}} path
   * @param {string} name
   */
  show(session, path, name) {
    this.element.hidden = false;
    this.#title.replaceChildren(documentText(name));
    this.#body.replaceChildren();
    this.#task.run('Profiling', async (work) => {
      const profile = await profilePath(session, path, work);
      work.signal.throwIfAborted();
      const rows = /** @type {const} */ ({ kind: 'path', ...path });
      this.#body.append(drawProfile(profile, { noun: 'node', onChoose: (test) => showTable(rows, [{ expr: '', ...test }]) }));
    });
  }

  close() {
    this.#task.cancel();
    this.element.hidden = true;
  }
}
