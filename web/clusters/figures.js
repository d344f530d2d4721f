// The two drawings, kept in step with the scene and the player.

import { selected } from '../state.js';
import { h } from '../ui/dom.js';
import { ClusterTreeDrawing } from './cluster-tree.js';
import { TreeDrawing } from './drawing.js';
import { moveTo, progress, refresh, shown, status } from './engine.js';
import { clusterKey, keysAt, light, nodeKey } from './lights.js';
import { panel, subject } from './settings.js';

/** @import { Panels } from './panels.js' */

const KEY_TO_WHOLE = 'Boxes that point down are ports: their children are in other clusters.';
const KEY_TO_PART = 'Boxes that point down are ports. Dashed boxes count the children not drawn, and lead on to them.';

export class Figures {
  #root;
  #panels;
  #tree = new TreeDrawing({
    choose: (node) => (panel.get() === 'queries' ? this.#panels.form.choose(node) : moveTo(node)),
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
    h(
      'figure',
      { class: 'lesson-figure' },
      h('figcaption', {}, h('strong', {}, 'Tree'), ' ', this.#caption),
      this.#tree.viewport.element,
      this.#readout,
      progress.element,
      this.#stopped,
    ),
    h(
      'figure',
      { class: 'lesson-figure' },
      h('figcaption', {}, h('strong', {}, 'Cluster tree'), ' ', h('span', { class: 'muted' }, '(degree sequences), edge weights')),
      this.#clusters.viewport.element,
    ),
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
    for (const cause of [panels.player.position, selected]) cause.subscribe(() => this.#showStep());
  }

  #draw() {
    const last = shown.get();
    if (!last) return;
    const { scene, request } = last;
    const preview = request.session?.complete === false ? ' This is only the start of the document, which is still being read.' : '';
    this.#caption.textContent = scene.caption + preview;
    this.#point(null);
    this.#tree.draw(scene, request.params.focus);
    this.#clusters.draw(scene, request.params.focus);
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
    const focus = subject.get().kind === 'document' && panel.get() !== 'queries' ? selected.get() : null;
    light(this.#root, 'now', [nodeKey(step.node), clusterKey(step.cluster)]);
    light(this.#root, 'asked', (focus === null ? nodes : [focus]).map(nodeKey));
    light(this.#root, 'answer', at === steps.length - 1 ? [nodeKey(answer)] : []);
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
