// Menus and small forms that open beside a control. They are modal dialogs, since the oldest supported
// browsers lack popovers, and a dialog already traps the focus, gives it back and closes on Escape.

import { h } from './dom.js';
import { icon } from './icons.js';
import { documentText } from './text.js';

const MARGIN = 8;

/** @typedef {Element | {x: number, y: number}} Anchor a control, or the place of a right click */

/**
 * @typedef {object} MenuItem
 * @property {string} label
 * @property {() => unknown} run
 * @property {Parameters<typeof icon>[0]} [icon]
 * @property {string} [hint] a key or a count, shown after the label
 * @property {boolean} [checked] makes the item a switch
 * @property {boolean} [stays] keeps the menu open, for a switch that bears on the other items
 * @property {boolean} [disabled]
 */

/**
 * @param {Anchor} anchor
 * @param {string} label
 * @param {HTMLElement} content which must fill the popup, since a click on the rest closes it
 */
export function openPopup(anchor, label, content) {
  /** @param {MouseEvent} event */
  const dismiss = (event) => event.target === popup && popup.close();
  /** @type {HTMLDialogElement} */
  const popup = h('dialog', { class: 'popup', 'aria-label': label, onclose: () => popup.remove(), onmousedown: dismiss }, content);
  const box = anchor instanceof Element ? anchor.getBoundingClientRect() : new DOMRect(anchor.x, anchor.y);
  const place = () => {
    popup.style.left = `${Math.max(MARGIN, Math.min(box.left, innerWidth - popup.offsetWidth - MARGIN))}px`;
    popup.style.top = `${Math.max(MARGIN, Math.min(box.bottom + 4, innerHeight - popup.offsetHeight - MARGIN))}px`;
  };
  document.body.append(popup);
  popup.showModal();
  place();
  new ResizeObserver(() => requestAnimationFrame(place)).observe(popup);
  return popup;
}

/**
 * @param {Anchor} anchor
 * @param {string} label
 * @param {(MenuItem | false | undefined)[][]} groups
 */
export function openMenu(anchor, label, groups) {
  /** @param {MenuItem} item */
  const draw = (item) => {
    /** @param {{currentTarget: HTMLElement}} event */
    const onclick = ({ currentTarget }) => {
      if (item.stays) currentTarget.ariaChecked = String(currentTarget.ariaChecked !== 'true');
      else popup.close();
      item.run();
    };
    const role = item.checked === undefined ? 'menuitem' : 'menuitemcheckbox';
    const sign = item.checked === undefined ? item.icon : 'check';
    return h(
      'button',
      { type: 'button', role, 'aria-checked': item.checked, disabled: item.disabled, onclick },
      sign ? icon(sign) : h('span'),
      h('span', { class: 'truncate' }, documentText(item.label)),
      item.hint && h('small', { 'aria-hidden': true }, item.hint),
    );
  };
  const drawn = groups.map((items) => items.flatMap((item) => (item ? draw(item) : []))).filter((items) => items.length > 0);
  const menu = h('div', { class: 'menu', role: 'menu', 'aria-label': label }, drawn.flatMap((items, i) => (i > 0 ? [h('hr'), ...items] : items)));
  menu.addEventListener('keydown', (event) => {
    const items = drawn.flat().filter(({ disabled }) => !disabled);
    const at = items.findIndex((item) => item === event.target);
    const to = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    items.at(to % items.length)?.focus();
  });
  const popup = openPopup(anchor, label, menu);
}

/**
 * Builds a button that opens a menu or a popup.
 * @param {Parameters<typeof icon>[0]} name its icon, which stands alone on a narrow screen
 * @param {string} label
 * @param {(button: HTMLElement) => unknown} open
 */
export function popupButton(name, label, open) {
  /** @type {HTMLButtonElement} */
  const button = h(
    'button',
    { type: 'button', class: 'button', 'aria-haspopup': 'dialog', 'aria-label': label, onclick: () => open(button) },
    icon(name),
    h('span', { class: 'wide-only' }, label),
  );
  return button;
}
