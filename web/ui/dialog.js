import { h } from './dom.js';
import { iconButton } from './icons.js';

/**
 * Opens a modal dialog. Escape, its Close button and a click outside it all close it; it then fires
 * `close` and leaves the page. Given the class "large", it fills the window and is a flex column.
 * @param {string} title
 * @param {import('./dom.js').Child[]} content
 */
export function openDialog(title, ...content) {
  /** @type {HTMLDialogElement} */
  const dialog = h(
    'dialog',
    {
      class: 'dialog',
      'aria-label': title,
      onclose: () => dialog.remove(),
      onmousedown: (event) => event.target === dialog && dialog.close(),
    },
    h('div', { class: 'dialog-head' }, h('h2', {}, title), iconButton('close', 'Close', () => dialog.close())),
    h('div', { class: 'dialog-body', tabindex: 0, role: 'group', 'aria-label': title }, content),
  );
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
