import { byId, h } from './dom.js';
import { formatCount } from './format.js';
import { icon, iconButton } from './icons.js';
import { visibleText } from './text.js';

const TOAST_MS = 3000;

/** @type {HTMLElement | undefined} */
let shown;

/**
 * Shows an error until it is dismissed or another takes its place. A cancellation is no error.
 * @param {unknown} error
 * @param {object} [options]
 * @param {string} [options.title] what failed, such as "Could not open a.xml"
 * @param {() => unknown} [options.retry] offered as a button, unless the error says that it is not retryable
 * @param {{label: string, run: () => unknown}} [options.remedy] a button in place of that one
 */
export function showError(error, { title, retry, remedy } = {}) {
  const fault = /** @type {Error & {retryable?: boolean, line?: number, column?: number}} */ (
    error instanceof Error ? error : new Error(String(error))
  );
  if (fault.name === 'AbortError') return;
  if (retry && fault.retryable !== false) remedy ??= { label: 'Retry', run: retry };
  const onclick = () => {
    clearError();
    remedy?.run();
  };
  clearError();
  shown = h(
    'div',
    { class: 'error-notice', role: 'alert' },
    icon('warning'),
    h('div', { class: 'error-text' }, title && h('strong', {}, visibleText(title)), h('p', {}, describe(fault))),
    remedy && h('button', { type: 'button', class: 'button', onclick }, remedy.label),
    iconButton('close', 'Dismiss', clearError),
  );
  showIn(byId('notices'), shown);
}

/** Takes away the error on show, if any. */
export function clearError() {
  shown?.remove();
  shown = undefined;
}

/**
 * Offers something to do, above any error, until it is taken or dismissed.
 * @param {string} message
 * @param {{label: string, run: () => unknown}} action
 * @returns {HTMLElement} which may be removed sooner
 */
export function offer(message, { label, run }) {
  const dismiss = () => element.remove();
  /** @type {HTMLElement} */
  const element = h(
    'div',
    { class: 'offer-notice', role: 'status' },
    h('p', { class: 'error-text' }, message),
    h('button', { type: 'button', class: 'button', onclick: () => (dismiss(), run()) }, label),
    iconButton('close', 'No, thanks', dismiss),
  );
  byId('notices').prepend(element);
  return element;
}

/**
 * Confirms an action in passing: "Copied the path".
 * @param {string} message
 */
export function toast(message) {
  const element = h('div', { class: 'toast' }, message);
  document.querySelector('.toast')?.remove();
  showIn(byId('toasts'), element);
  setTimeout(() => element.remove(), TOAST_MS);
}

/**
 * Puts a notice in its container or, for as long as a dialog covers that, in the dialog.
 * @param {HTMLElement} container
 * @param {HTMLElement} notice
 */
function showIn(container, notice) {
  const dialog = [...document.querySelectorAll('dialog[open]')].at(-1);
  (dialog ?? container).append(notice);
  dialog?.addEventListener('close', () => notice.parentNode && container.append(notice));
}

/** @param {{message: string, line?: number, column?: number}} fault */
function describe({ message, line, column = 1 }) {
  const text = visibleText(message);
  if (!line || /\bline \d/i.test(text)) return text;
  return `Line ${formatCount(line)}, column ${formatCount(column)}: ${text}`;
}
