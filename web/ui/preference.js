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
  const read = () => attempt(() => JSON.parse(localStorage.getItem(key) ?? 'null')) ?? fallback;
  let stored = read();
  const value = new Observable(stored);
  value.subscribe((now) => {
    if (now === stored) return;
    stored = now;
    attempt(() => (now === fallback ? localStorage.removeItem(key) : localStorage.setItem(key, JSON.stringify(now))));
  });
  // Or this tab's next change would undo another's.
  addEventListener('storage', (event) => event.key === key && value.set((stored = read())));
  return value;
}

/**
 * Storage may be full or refused, and a preference is not worth an error.
 * @param {() => any} use
 */
export function attempt(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}
