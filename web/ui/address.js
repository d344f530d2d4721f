// The parameters in the page's address. Each feature sets its own and leaves the rest alone.

/**
 * Returns a parameter, or null if the address lacks it.
 * @param {string} name
 */
export function getParam(name) {
  return new URLSearchParams(location.search).get(name);
}

/**
 * Sets parameters, and removes those that are null.
 * @param {Record<string, string | number | null>} changes
 * @param {{push?: boolean}} [options] push makes a step that Back undoes
 */
export function setParams(changes, { push = false } = {}) {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) url.searchParams.delete(name);
    else url.searchParams.set(name, String(value));
  }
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
