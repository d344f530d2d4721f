// The Clusters view: how a tree becomes clusters, ports and bits.

import { presentButton, presenting } from '../presentation.js';
import { view } from '../state.js';
import { getParam } from '../ui/address.js';
import { h, loadStyles } from '../ui/dom.js';
import { icon } from '../ui/icons.js';
import { showError, toast } from '../ui/notices.js';
import { addShortcut, inField } from '../ui/shortcuts.js';
import { billOfBits } from './bill.js';
import { editor, followDocuments, sizeChooser, treeChooser } from './controls.js';
import { followSettings, shown } from './engine.js';
import { Figures } from './figures.js';
import { Panels } from './panels.js';
import { savePNG, saveSVG } from './save.js';
import { linkSettings, panel, staged, subject, writeAddress } from './settings.js';
import { onStage, part } from './stage.js';

/** @import { Player } from './player.js' */
/** @import { Staging } from './settings.js' */
/** @import { Viewport } from './viewport.js' */

const STYLES = ['clusters.css', 'figures.css', 'panels.css', '../statistics/bars.css'];

/**
 * Builds the view, and returns the places where the slides add to it.
 * @param {HTMLElement} container
 * @param {Staging[]} slides
 */
export async function mountClusters(container, slides) {
  await Promise.all(STYLES.map((name) => loadStyles(new URL(name, import.meta.url))));
  linkSettings(slides);
  followDocuments();

  const root = h('div', { class: 'lesson' });
  const panels = new Panels();
  const figures = new Figures(root, panels);
  const bar = h(
    'div',
    { class: 'bar' },
    part('chooser', h('div', { class: 'lesson-group' }, treeChooser())),
    part('m', h('div', { class: 'lesson-group' }, sizeChooser())),
    h('div', { class: 'lesson-tools' }, sharing(figures.viewports), presentButton()),
  );
  root.append(bar, part('editor', editor()), figures.element, panels.element, billOfBits(panels.cut));
  container.append(root);

  staged.subscribe((staging) => root.classList.toggle('staged', staging !== null));
  panel.subscribe((name) => (root.dataset.panel = name));
  view.subscribe((name) => name === 'clusters' || panels.player.pause());
  addShortcuts(panels.player);
  freeTheKeys(root);
  followSettings();
  return { bar, panels: panels.element, player: panels.player };
}

/**
 * Before a class, a control must not keep the keys that step. One that was set by pointer gives up the focus,
 * and a clicker's keys leave any field.
 * @param {HTMLElement} root
 */
function freeTheKeys(root) {
  const leading = () => presenting.get() || staged.get() !== null;
  let byPointer = false;
  root.addEventListener('pointerdown', () => (byPointer = true));
  root.addEventListener('change', ({ target }) => {
    if (leading() && byPointer && target instanceof HTMLElement && target.matches('select, [type=range]')) target.blur();
  });
  root.addEventListener('keydown', (event) => {
    byPointer = false;
    if (!leading() || !event.key?.startsWith('Page') || !inField(event)) return;
    event.preventDefault();
    document.dispatchEvent(new KeyboardEvent('keydown', { key: event.key }));
  });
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
  const when = () => view.get() === 'clusters' && staged.get() === null && onStage('player');
  // A presenter's remote control sends the page keys.
  addShortcut({ group, keys: ['ArrowRight', 'PageDown'], label: 'Step forward', run: () => player.move(1), when });
  addShortcut({ group, keys: ['ArrowLeft', 'PageUp'], label: 'Step back', run: () => player.move(-1), when });
  addShortcut({ group, keys: ['+', '-', '0'], label: 'In a drawing: zoom in, zoom out, fit. The arrows pan.' });
  addShortcut({ group, keys: ['n', 'p', 'Enter'], label: 'In the tree’s drawing: next node, previous node, pick it' });
}
