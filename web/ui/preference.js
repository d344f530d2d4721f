import { Observable } from './observable.js';

/**
 * Returns an observable that keeps its value between visits, where the browser allows that.
 * @template T
 * @param {string} name
 * @param {T} fallback
 * @returns {Observable<T>}
 */
export function preference(name, fallback) {
  const key = `copse.${name}`;
  const value = new Observable(attempt(() => JSON.parse(localStorage.getItem(key) ?? 'null')) ?? fallback);
  value.subscribe((now) =>
    attempt(() => (now === fallback ? localStorage.removeItem(key) : localStorage.setItem(key, JSON.stringify(now)))),
  );
  return value;
}

/**
 * Storage may be full or refused, and a preference is not worth an error.
 * @param {() => any} use
 */
function attempt(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}
