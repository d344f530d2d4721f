// The panels under the drawings, and the player that two of them share.

import { h } from '../ui/dom.js';
import { icon } from '../ui/icons.js';
import { showError } from '../ui/notices.js';
import { Observable, together } from '../ui/observable.js';
import { visibleText } from '../ui/text.js';
import { codingChooser, drawEncoding } from './encoding.js';
import { shown, trace } from './engine.js';
import { ClusterMap } from './map.js';
import { Player } from './player.js';
import { QueryForm } from './queries.js';
import { operation, panel, PANELS, picked, step } from './settings.js';
import { onStage, part, parts } from './stage.js';

/** @import { Check, Scene, Step } from './types.js' */

/** @type {Record<string, string>} */
const TITLES = { steps: 'Steps', encoding: 'Encoding', queries: 'Queries', map: 'Map' };

export class Panels {
  player = new Player();
  form = new QueryForm();
  /** The nodes that the traced query is about, and the one that answers it. */
  question = new Observable({ nodes: /** @type {number[]} */ ([]), answer: -1 });

  /** Whether the cutting is over. Until then nothing may tell how it ends. */
  cut = new Observable(true);

  #sentence = h('p', { class: 'lesson-sentence', role: 'status' });
  #checks = h('ul', { class: 'lesson-checks', 'aria-label': 'Properties of the clustering' });
  #code = h('ol', { class: 'lesson-code', tabindex: 0, 'aria-label': 'Pseudocode' });
  #encoding = h('div', { class: 'lesson-encoding' });
  #trace = h('ol', { class: 'lesson-trace', tabindex: 0, 'aria-label': 'Steps of the query' });
  /** Counts the updates, so that a trace that comes late is dropped. */
  #updates = 0;

  element = h(
    'section',
    { class: 'lesson-panels', 'aria-label': 'Explanation' },
    part(
      'switcher player coding',
      h(
        'div',
        { class: 'bar' },
        part('switcher', switcher()),
        part('player', this.player.element),
        part('coding', h('div', { class: 'lesson-query' }, codingChooser())),
      ),
    ),
    part('query', this.form.element),
    part(
      'sentence checks trace code',
      h(
        'div',
        { class: 'lesson-story' },
        part('sentence checks trace', h('div', {}, part('sentence trace', this.#sentence), part('checks', this.#checks), part('trace', this.#trace))),
        part('code', this.#code),
      ),
    ),
    part('t1 t4', this.#encoding),
    part('map', new ClusterMap().element),
  );

  constructor() {
    for (const cause of [shown, parts, operation, picked]) cause.subscribe(() => this.#update());
    this.player.position.subscribe(({ steps, at }) => this.#tell(steps, at));
  }

  /**
   * Scrolls the dictionary to the row that is lit, unless the user is pointing into it.
   * @param {EventTarget | null} pointed
   */
  revealLit(pointed) {
    const row = this.#encoding.querySelector('tr.lit');
    const pane = row?.closest('.lesson-pane');
    if (!row || !pane || (pointed instanceof Node && pane.contains(pointed))) return;
    const [inner, outer] = [row.getBoundingClientRect(), pane.getBoundingClientRect()];
    const top = outer.top + outer.height / 4; // clear of the headings
    if (inner.top < top || inner.bottom > outer.bottom) pane.scrollTop += inner.top - top;
  }

  #update() {
    const [name, last] = [panel.get(), shown.get()];
    const update = ++this.#updates;
    // The list of a query's steps shows the sentence; screen readers still hear it from here.
    this.#sentence.classList.toggle('visually-hidden', onStage('trace'));
    if (!last) return;
    if (name !== 'queries') return this.#explain(last.scene);

    const { query, nodes } = this.form.update(last.scene);
    this.#trace.ariaBusy = 'true';
    trace(last.request, query).then(
      ({ steps, answer, code }) => {
        if (update !== this.#updates) return;
        this.#trace.ariaBusy = 'false';
        this.#trace.replaceChildren(...steps.map(drawStep));
        this.#code.replaceChildren(...code.map(drawLine));
        this.question.set({ nodes, answer });
        this.player.load(steps);
      },
      (error) => showError(error, { title: 'Could not trace the query', retry: () => this.#update() }),
    );
  }

  /** @param {Scene} scene */
  #explain(scene) {
    const stepping = panel.get() === 'steps';
    this.#code.replaceChildren(...scene.code.map(drawLine));
    this.#encoding.replaceChildren(...drawEncoding(scene));
    this.#trace.replaceChildren();
    this.question.set({ nodes: [], answer: -1 });
    this.player.load(stepping ? scene.steps : []);
  }

  /**
   * @param {Step[]} steps
   * @param {number} at
   */
  #tell(steps, at) {
    const cut = panel.get() !== 'steps' || at === steps.length - 1;
    this.cut.set(cut);
    this.#checks.replaceChildren(...(cut ? (shown.get()?.scene.checks ?? []) : []).map(drawCheck));
    const where = onStage('sentence') && steps[at]?.where;
    this.#sentence.replaceChildren(where ? h('strong', {}, `${where}: `) : '', visibleText(steps[at]?.text ?? ''));
    [...this.#code.children].forEach((line, i) => (line.ariaCurrent = i === steps[at]?.line ? 'step' : null));
    [...this.#trace.children].forEach((item, i) => {
      item.ariaCurrent = i === at ? 'step' : null;
      item.classList.toggle('ahead', i > at);
    });
    const item = this.#trace.children[at];
    if (item instanceof HTMLElement) this.#trace.scrollTop = item.offsetTop + item.offsetHeight - this.#trace.clientHeight + 6;
  }
}

function switcher() {
  const buttons = PANELS.map((name) => {
    const onclick = () =>
      together(() => {
        panel.set(name);
        step.set(null);
      });
    const button = h('button', { type: 'button', class: 'button', onclick }, TITLES[name]);
    panel.subscribe((now) => (button.ariaPressed = String(now === name)));
    return button;
  });
  return h('div', { class: 'lesson-switcher', role: 'group', 'aria-label': 'Panel' }, buttons);
}

/** @param {Check} check */
function drawCheck({ name, rule, found, holds }) {
  return h(
    'li',
    { class: holds ? 'holds' : 'fails' },
    h('strong', {}, icon(holds ? 'check' : 'warning'), `Rule ${name}`, h('span', { class: 'visually-hidden' }, holds ? ' holds:' : ' fails:')),
    h('span', { class: 'lesson-found' }, found),
    h('span', { class: 'muted lesson-rule' }, rule),
  );
}

/** @param {string} text */
function drawLine(text) {
  return h('li', {}, text);
}

/** @param {Step} step */
function drawStep({ where, text }) {
  return h('li', {}, h('span', { class: 'lesson-where' }, where), h('span', {}, visibleText(text)));
}
