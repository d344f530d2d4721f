// The Clusters view: a lesson on how a tree becomes clusters, ports and bits.

import { view } from '../state.js';
import { getParam } from '../ui/address.js';
import { h, loadStyles } from '../ui/dom.js';
import { icon } from '../ui/icons.js';
import { showError, toast } from '../ui/notices.js';
import { addShortcut } from '../ui/shortcuts.js';
import { editor, followDocuments, sizeChooser, treeChooser } from './controls.js';
import { followSettings, shown } from './engine.js';
import { Figures } from './figures.js';
import { Panels } from './panels.js';
import { presentButton, presenting } from './presentation.js';
import { savePNG, saveSVG } from './save.js';
import { linkSettings, panel, subject, writeAddress } from './settings.js';

/** @import { Player } from './player.js' */
/** @import { Viewport } from './viewport.js' */

/** @param {HTMLElement} container */
export async function mount(container) {
  await loadStyles(new URL('clusters.css', import.meta.url));
  linkSettings();
  followDocuments();

  const root = h('div', { class: 'lesson' });
  const panels = new Panels();
  const figures = new Figures(root, panels);
  const tools = h('div', { class: 'lesson-tools' }, sharing(figures.viewports), presentButton(root, figures.viewports, panels.player));
  root.append(h('div', { class: 'bar' }, treeChooser(), sizeChooser(), tools), editor(), figures.element, panels.element);
  container.append(root);

  addShortcuts(panels.player);
  view.subscribe((name) => {
    if (name === 'clusters') return;
    panels.player.pause();
    presenting.set(false);
  });
  followSettings();
}

/** @param {Viewport[]} viewports */
function sharing(viewports) {
  /** @type {(name: 'copy' | 'download', text: string, label: string, action: () => unknown) => HTMLButtonElement} */
  const button = (name, text, label, action) => {
    const onclick = () => Promise.resolve().then(action).catch((error) => showError(error, { title: `${label} failed` }));
    const element = h('button', { type: 'button', class: 'button quiet', title: label, 'aria-label': label, onclick }, icon(name), text);
    shown.subscribe((last) => (element.disabled = !last));
    return element;
  };
  return h(
    'div',
    { class: 'lesson-sharing' },
    button('copy', 'Link', 'Copy link', copyLink),
    button('download', 'SVG', 'Save as SVG', () => saveSVG(viewports)),
    button('download', 'PNG', 'Save as PNG', () => savePNG(viewports)),
  );
}

async function copyLink() {
  if (!writeAddress()) throw new Error('This tree is too long for a link. Share it as a file instead.');
  if (!navigator.clipboard) throw new Error('The browser allows that only over HTTPS. The address bar holds the link.');
  await navigator.clipboard.writeText(location.href);
  const local = subject.get().kind === 'document' && getParam('url') === null;
  toast(local ? 'Copied the link. It does not hold your document.' : 'Copied the link');
}

/** @param {Player} player */
function addShortcuts(player) {
  const group = 'Clusters';
  const when = () => view.get() === 'clusters' && panel.get() !== 'encoding';
  // A presenter's remote control sends the page keys.
  addShortcut({ group, keys: ['ArrowRight', 'PageDown'], label: 'Step forward', run: () => player.move(1), when });
  addShortcut({ group, keys: ['ArrowLeft', 'PageUp'], label: 'Step back', run: () => player.move(-1), when });
  addShortcut({ group, keys: ['Escape'], label: 'Stop presenting', run: () => presenting.set(false), when: () => presenting.get() });
  addShortcut({ group, keys: ['+', '-', '0'], label: 'In a drawing: zoom in, zoom out, fit. The arrows pan.' });
  addShortcut({ group, keys: ['n', 'p', 'Enter'], label: 'In the tree’s drawing: next node, previous node, pick it' });
}
