// The parameters in the page's address. Each feature sets its own and leaves the rest alone.

/** These tell of a file on the user's computer, so they go after the "#", which a browser sends to no host. */
const PRIVATE = ['file', 'nodes'];

/**
 * Returns a parameter, or null if the address lacks it.
 * @param {string} name
 */
export function getParam(name) {
  return new URLSearchParams(PRIVATE.includes(name) ? location.hash.slice(1) : location.search).get(name);
}

/**
 * Sets parameters, and removes those that are null.
 * @param {Record<string, string | number | null>} changes
 * @param {{push?: boolean}} [options] push makes a step that Back undoes
 */
export function setParams(changes, { push = false } = {}) {
  const url = new URL(location.href);
  const fragment = new URLSearchParams(url.hash.slice(1));
  for (const [name, value] of Object.entries(changes)) {
    const params = PRIVATE.includes(name) ? fragment : url.searchParams;
    if (value === null) params.delete(name);
    else params.set(name, String(value));
  }
  url.hash = String(fragment);
  // These need no escape in a query, and links are easier to read without one.
  url.search = url.search.replace(/%(2F|3A|28|29|2C)/g, decodeURIComponent).replace(/([?&](?:embed|present))=(?=&|$)/g, '$1');
  if (push) history.pushState(history.state, '', url);
  else if (url.href !== location.href) history.replaceState(history.state, '', url);
}

/**
 * Calls the listener when Back or Forward changes the address.
 * @param {() => void} listener
 */
export function onNavigate(listener) {
  addEventListener('popstate', listener);
}
