// A worker that the browser ends fires no event. It does lose its locks, though,
// so a worker holds one for life and the page queues behind it. Pages that are
// not secure contexts have no locks, and notice only the deaths that are announced.

/**
 * Takes a lock that the calling worker never releases.
 * @returns {Promise<string>} its name, or '' where there are no locks
 */
export function holdLockForLife() {
  if (!navigator.locks) return Promise.resolve('');
  const name = `copse/worker/${crypto.randomUUID()}`;
  return new Promise((resolve) => {
    const hold = () => {
      resolve(name);
      return new Promise(() => {});
    };
    navigator.locks.request(name, hold).catch(() => resolve(''));
  });
}

/**
 * Calls onDeath when the worker that holds the named lock ends, for any reason.
 * @param {string} name
 * @param {() => void} onDeath
 */
export function watchForDeath(name, onDeath) {
  if (name) navigator.locks.request(name, onDeath).catch(() => {});
}
