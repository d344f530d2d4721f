// The Statistics view: how compressible the open document's tree is, and what it really takes.

import { presentButton } from '../presentation.js';
import { current, view } from '../state.js';
import { h, loadStyles } from '../ui/dom.js';
import { showError } from '../ui/notices.js';
import { Observable } from '../ui/observable.js';
import { Progress } from '../ui/progress.js';
import { bounds, entropies, parts, sizes, summary } from './sections.js';
import { CONTEXTS, FIRST_CONTEXT, Survey } from './survey.js';

/** @import { Session } from '../state.js' */

/** @type {WeakMap<Session, Survey>} */
const surveys = new WeakMap();
const context = new Observable(FIRST_CONTEXT);

/** @param {HTMLElement} container */
export async function mount(container) {
  await Promise.all(['bars.css', 'statistics.css'].map((name) => loadStyles(new URL(name, import.meta.url))));
  container.append(new Statistics().element);
}

class Statistics {
  #progress = new Progress();
  #waiting = h('p', { class: 'muted' }, 'The document is still being read. It is measured once it is all in.');
  #paused = h(
    'p',
    { class: 'statistics-paused', hidden: true },
    'Some figures are missing, as the measuring was stopped.',
    h('button', { type: 'button', class: 'button', onclick: () => this.#measure() }, 'Go on'),
  );
  #bodies = { summary: h('div'), entropies: h('div'), bounds: h('div'), parts: h('div'), sizes: h('div') };
  #sections = h(
    'div',
    { class: 'statistics-sections' },
    h('div', { class: 'statistics-head' }, this.#bodies.summary, presentButton()),
    section('Entropy', this.#bodies.entropies),
    section('Bounds and real size', this.#bodies.bounds, contextChooser()),
    section('Where the bits go', this.#bodies.parts),
    section('Size against m', this.#bodies.sizes),
  );
  /** @type {{session: Session, survey: Survey, unsubscribe: () => void} | undefined} */
  #shown;

  element = h(
    'div',
    { class: 'statistics' },
    h('div', { class: 'statistics-state' }, this.#waiting, this.#progress.element, this.#paused),
    this.#sections,
  );

  constructor() {
    for (const cause of [current, view]) cause.subscribe(() => this.#follow());
    context.subscribe(() => this.#draw());
  }

  /** A survey goes on behind other views, but starts only when this one is on show. */
  #follow() {
    const session = current.get();
    if (session === this.#shown?.session) return;
    this.#shown?.unsubscribe();
    this.#shown = undefined;
    this.#progress.cancel();
    this.#paused.hidden = true;
    this.#waiting.hidden = session?.complete !== false;
    this.#sections.hidden = !session?.complete;
    if (!session?.complete || view.get() !== 'statistics') return;

    const survey = surveys.get(session) ?? new Survey(session);
    surveys.set(session, survey);
    this.#shown = { session, survey, unsubscribe: survey.findings.subscribe(() => this.#draw()) };
    this.#draw();
    this.#measure();
  }

  async #measure() {
    const shown = this.#shown;
    if (!shown) return;
    this.#paused.hidden = true;
    try {
      await this.#progress.run('Measuring', (options) => shown.survey.run(options));
    } catch (error) {
      if (shown !== this.#shown) return;
      this.#paused.hidden = false;
      showError(error, { title: 'Could not measure the document', retry: () => this.#measure() });
    }
  }

  #draw() {
    if (!this.#shown) return;
    const { info } = this.#shown.session;
    const findings = this.#shown.survey.findings.get();
    this.#bodies.summary.replaceChildren(...summary(info, findings));
    this.#bodies.entropies.replaceChildren(...entropies(findings, context.get()));
    this.#bodies.bounds.replaceChildren(...bounds(info, findings, context.get()));
    this.#bodies.parts.replaceChildren(...parts(info, findings));
    this.#bodies.sizes.replaceChildren(...sizes(info, findings));
  }
}

/**
 * @param {string} title
 * @param {HTMLElement} body
 * @param {HTMLElement} [control]
 */
function section(title, body, control) {
  return h('section', { class: 'card', 'aria-label': title }, h('div', { class: 'statistics-head' }, h('h2', {}, title), control), body);
}

function contextChooser() {
  const select = h(
    'select',
    { class: 'field', onchange: ({ target }) => context.set(Number(target.value)) },
    CONTEXTS.map((k) => h('option', { selected: k === context.get() }, k)),
  );
  return h('label', {}, 'Ancestors in a context, k ', select);
}
