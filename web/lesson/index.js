// The Clusters view, and the slides that lead a class through it.

import { shown } from '../clusters/engine.js';
import { mountClusters } from '../clusters/index.js';
import { fetchSample } from '../clusters/sample.js';
import { part } from '../clusters/stage.js';
import { slide } from '../state.js';
import { loadStyles } from '../ui/dom.js';
import { growth, regimes } from './charts.js';
import { addSlideKeys, slideControls, slideText } from './deck.js';
import { degreeTable } from './degrees.js';
import { exercises } from './exercises.js';
import { SLIDES } from './slides.js';

/** @param {HTMLElement} container */
export async function mount(container) {
  await loadStyles(new URL('lesson.css', import.meta.url));
  const { bar, panels, player } = await mountClusters(container, SLIDES);
  addSlideKeys(player);
  const { moves, toggle } = slideControls();
  bar.prepend(moves);
  bar.lastElementChild?.prepend(toggle);
  bar.after(slideText(exercises()));
  panels.append(part('degrees', degreeTable()), part('growth', growth()), part('regimes', regimes()));
  // The last slides need the sample, and by then the network may be gone. If this fails, they try again and say so.
  shown.subscribe((last) => last && slide.get() === 1 && fetchSample().catch(() => {}));
}
