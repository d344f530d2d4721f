import { h } from './dom.js';
import { Observable } from './observable.js';
import { preference } from './preference.js';

const system = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = () => (system.matches ? 'dark' : 'light');
const choice = preference('theme', /** @type {'light' | 'dark' | null} */ (null));

/** The theme in force. Only what is drawn outside CSS, as on a canvas, needs to follow it. */
export const theme = new Observable(choice.get() ?? systemTheme());

/** Switches between light and dark. Switching back to the system's theme follows the system again. */
export function toggleTheme() {
  const other = theme.get() === 'dark' ? 'light' : 'dark';
  choice.set(other === systemTheme() ? null : other);
}

/**
 * Resolves a colour of the palette, such as "--cat-1", for a canvas or a saved drawing.
 * @param {string} variable
 */
export function paletteColor(variable) {
  const probe = document.body.appendChild(h('span', { hidden: true }));
  probe.style.color = `var(${variable})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

function apply() {
  document.documentElement.style.colorScheme = choice.get() ?? '';
  theme.set(choice.get() ?? systemTheme());
}

choice.subscribe(apply);
system.addEventListener('change', apply);
