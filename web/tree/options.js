// How the rows are drawn. The choices are kept between visits, but for the marks of clusters.

import { Observable } from '../ui/observable.js';
import { preference } from '../ui/preference.js';

/** @param {string} name */
const onByDefault = (name) => preference(`tree.${name}`, /** @type {boolean} */ (true));

export const options = {
  wrap: onByDefault('wrap'),
  previews: onByDefault('previews'),
  prose: onByDefault('prose'),
  pinned: onByDefault('pinned'),
  comments: onByDefault('comments'),
  clusters: new Observable(false),
};
