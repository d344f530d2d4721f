// The two drawings, kept in step with the scene and the player.

import { selected } from '../state.js';
import { h } from '../ui/dom.js';
import { plural } from '../ui/format.js';
import { ClusterTreeDrawing } from './cluster-tree.js';
import { TreeDrawing } from './drawing.js';
import { editBar, editing } from './edit.js';
import { moveTo, progress, refresh, shown, status } from './engine.js';
import { clusterKey, keysAt, light, nodeKey } from './lights.js';
import { panel, subject } from './settings.js';
import { clicked, marked, part } from './stage.js';

/** @import { Panels } from './panels.js' */

const KEY_TO_WHOLE = 'Boxes that point down are ports: their children are in other clusters.';
const KEY_TO_PART = 'Boxes that point down are ports. Dashed boxes count the children not drawn, and lead on to them.';

export class Figures {
  #root;
  #panels;
  #tree = new TreeDrawing({
    choose: (node) => {
      clicked.set({ node });
      if (panel.get() === 'queries') this.#panels.form.choose(node);
      else moveTo(node);
    },
    move: moveTo,
    point: (element) => this.#point(element, { announce: true }),
  });
  #clusters = new ClusterTreeDrawing();
  #caption = h('span', { class: 'muted' });
  #readout = h('span', { class: 'lesson-readout' });
  #stopped = h(
    'div',
    { class: 'lesson-overlay' },
    'The drawing is not up to date.',
    h('button', { type: 'button', class: 'button', onclick: refresh }, 'Draw it'),
  );

  viewports = [this.#tree.viewport, this.#clusters.viewport];
  element = h(
    'div',
    { class: 'lesson-figures' },
    part('tree', figure('Tree', this.#caption, this.#tree.viewport.element, this.#readout, editBar())),
    part('clusters', figure('Cluster tree', h('span', { class: 'muted' }, '(degree sequences), edge weights'), this.#clusters.viewport.element)),
    progress.element,
    this.#stopped,
  );

  /**
   * @param {HTMLElement} root holds everything that lights up
   * @param {Panels} panels
   */
  constructor(root, panels) {
    this.#root = root;
    this.#panels = panels;
    progress.element.classList.add('lesson-overlay');
    root.addEventListener('pointerover', (event) => this.#point(event.target));
    root.addEventListener('pointerleave', (event) => event.pointerType === 'mouse' && this.#point(null));
    status.subscribe((now) => {
      this.#stopped.hidden = now !== 'cancelled';
      this.element.ariaBusy = String(now === 'busy');
      if (!shown.get()) this.#caption.textContent = now === 'busy' ? 'Cutting it into clusters…' : 'Nothing is drawn yet.';
    });
    shown.subscribe(() => this.#draw());
    for (const viewport of this.viewports) viewport.aspect.subscribe(() => this.#draw());
    for (const cause of [panels.player.position, selected, editing, marked]) cause.subscribe(() => this.#showStep());
  }

  #draw() {
    const last = shown.get();
    if (!last) return;
    this.#point(null);
    this.#tree.draw(last.scene);
    this.#clusters.draw(last.scene);
    this.#showStep();
  }

  #showStep() {
    const { steps, at } = this.#panels.player.position.get();
    const { nodes, answer } = this.#panels.question.get();
    const step = steps[at] ?? { node: -1, cluster: -1 };
    for (const drawing of [this.#tree, this.#clusters]) {
      drawing.showStep(panel.get() === 'steps' ? at : Infinity);
      drawing.reveal(step);
    }
    this.#describe();
    const focus = subject.get().kind === 'document' && panel.get() !== 'queries' ? selected.get() : editing.get();
    light(this.#root, 'now', [nodeKey(step.node), clusterKey(step.cluster)]);
    light(this.#root, 'asked', [...(focus === null ? nodes : [focus]).map(nodeKey), ...marked.get()]);
    light(this.#root, 'answer', at === steps.length - 1 ? [nodeKey(answer)] : []);
  }

  #describe() {
    const last = shown.get();
    if (!last) return;
    const { scene, request } = last;
    const preview = request.session?.complete === false ? ' This is only the start of the document, which is still being read.' : '';
    this.#caption.textContent = (scene.whole && !this.#panels.cut.get() ? `${plural(scene.total, 'node')}.` : scene.caption) + preview;
  }

  /**
   * Lights what is pointed at, wherever it appears, and says what it is.
   * @param {EventTarget | null} target
   */
  #point(target, { announce = false } = {}) {
    light(this.#root, 'lit', keysAt(target));
    this.#panels.revealLit(target);
    const described = target instanceof Element ? target.closest('.lesson-node, .lesson-cluster, .lesson-exit') : null;
    const key = shown.get()?.scene.whole === false ? KEY_TO_PART : KEY_TO_WHOLE;
    this.#readout.ariaLive = announce ? 'polite' : 'off';
    this.#readout.textContent = described?.getAttribute('aria-label') ?? key;
  }
}

/**
 * @param {string} name
 * @param {HTMLElement} caption
 * @param {HTMLElement[]} content
 */
function figure(name, caption, ...content) {
  return h('figure', { class: 'lesson-figure' }, h('figcaption', {}, h('strong', {}, name), ' ', caption), content);
}
