// Linked highlighting. Whatever stands for some nodes or clusters lists their keys in `data-for`, and so
// lights up with everything else that stands for one of them.

/** @import { Cluster } from './types.js' */

const HUES = 8;
const FINISHES = 4;

/** @param {number} number */
export const nodeKey = (number) => `n${number}`;

/** @param {number} number */
export const clusterKey = (number) => `c${number}`;

/**
 * Returns the classes that give a cluster its look, which only equal clusters share: when the colours run out,
 * they come round again in another finish. Past 32 kinds the letters must do.
 * @param {Cluster | undefined} cluster
 */
export function hue(cluster) {
  return cluster ? `hue-${(cluster.shape % HUES) + 1} finish-${Math.floor(cluster.shape / HUES) % FINISHES}` : '';
}

/**
 * Gives a class to all that stands for one of the keys, and takes it from the rest.
 * @param {Element} root
 * @param {string} name
 * @param {string[]} keys
 */
export function light(root, name, keys) {
  const wanted = new Set(keys);
  for (const element of root.querySelectorAll('[data-for]')) {
    element.classList.toggle(name, ownKeys(element).some((key) => wanted.has(key)));
  }
}

/**
 * Returns the keys of what an element stands for or is part of. A drawn node is part of its cluster.
 * @param {EventTarget | null} target
 */
export function keysAt(target) {
  const keys = [];
  for (let element = target; element instanceof Element; element = element.parentElement) {
    keys.push(...ownKeys(element));
    const cluster = element.getAttribute('data-cluster');
    if (cluster) keys.push(clusterKey(Number(cluster)));
  }
  return keys;
}

/** @param {Element} element */
function ownKeys(element) {
  return element.getAttribute('data-for')?.split(' ') ?? [];
}
