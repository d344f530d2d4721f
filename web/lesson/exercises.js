// The exercises. The engine sets each from a seed, judges the answers and explains them.

import { typedEngine } from '../clusters/engine.js';
import { clusterKey, nodeKey } from '../clusters/lights.js';
import { m, seed, staged, step, subject } from '../clusters/settings.js';
import { clicked, marked, onStage, parts } from '../clusters/stage.js';
import { h } from '../ui/dom.js';
import { icon } from '../ui/icons.js';
import { showError } from '../ui/notices.js';
import { together } from '../ui/observable.js';

/** @import { lesson } from '../engine/calls.js' */

export function exercises() {
  const element = h('div', { class: 'exercise' });
  const verdict = h('p', { class: 'exercise-verdict', role: 'status' });
  /** @type {{kind: string, seed: number} | undefined} the one on show; a reply about any other is dropped */
  let posed;

  /** @param {string | null} answer null gives up */
  async function check(answer) {
    const asked = posed;
    if (!asked) return;
    const reply = await typedEngine.call('answer', { ...asked, answer }).catch((error) => showError(error, { title: 'Could not check the answer' }));
    if (!reply || asked !== posed) return;
    verdict.replaceChildren(icon(reply.right ? 'check' : 'warning'), ' ', reply.text);
    verdict.classList.toggle('right', reply.right);
    if (!reply.right) return;
    step.set(reply.step);
    if (!onStage('tree')) parts.set([...parts.get(), 'tree']);
  }

  /**
   * @param {string} kind
   * @param {lesson.Exercise} exercise
   */
  function draw(kind, { given, question, choices }) {
    /** @type {(text: string, onclick: () => unknown, look?: string) => HTMLElement} */
    const button = (text, onclick, look = '') => h('button', { type: 'button', class: `button ${look}`, onclick }, text);
    const field = h('input', { class: 'field', required: true, spellcheck: 'false', autocapitalize: 'off', 'aria-label': 'Your answer' });
    /** @param {SubmitEvent} event */
    const onsubmit = (event) => {
      event.preventDefault();
      check(field.value);
    };
    element.replaceChildren(
      h('p', {}, given.join(' … '), ' ', h('strong', {}, question)),
      h(
        'form',
        { onsubmit },
        kind !== 'port' && choices.length === 0 && [field, h('button', { class: 'button primary' }, 'Check')],
        choices.map((choice) => button(choice, () => check(choice))),
        button('Show me', () => check(null), 'quiet'),
        button('Another', () => seed.set(seed.get() + 1), 'quiet'),
      ),
      verdict,
    );
  }

  async function pose() {
    const staging = staged.get();
    const asked = (posed = staging?.exercise ? { kind: staging.exercise, seed: seed.get() } : undefined);
    element.hidden = !asked;
    element.ariaBusy = String(Boolean(asked));
    verdict.replaceChildren();
    marked.set([]);
    if (!staging || !asked) return element.replaceChildren();
    const exercise = await typedEngine.call('exercise', asked).catch((error) => showError(error, { title: 'Could not set the exercise', retry: pose }));
    if (!exercise || asked !== posed) return;
    const refocus = element.contains(document.activeElement);
    together(() => {
      subject.set({ kind: 'typed', text: exercise.tree });
      m.set(exercise.m);
      step.set(exercise.step);
      parts.set(staging.shows.split(' '));
      marked.set([...exercise.nodes.map(nodeKey), clusterKey(exercise.cluster)]);
    });
    draw(asked.kind, exercise);
    element.ariaBusy = 'false';
    if (refocus) /** @type {HTMLElement | null} */ (element.querySelector('input, button'))?.focus();
  }

  for (const cause of [staged, seed]) cause.subscribe(pose);
  clicked.subscribe((pick) => pick && posed?.kind === 'port' && check(String(pick.node)));
  return element;
}
