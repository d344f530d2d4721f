// The parameters in the page's address. Each feature sets its own and leaves the rest alone.

/**
 * Reports whether a parameter tells of a file on the user's computer, as a table's filters do. Those go after
 * the "#", which a browser sends to no host.
 * @param {string} name
 * @param {URL} address
 */
function isPrivate(name, address) {
  return ['file', 'nodes'].includes(name) || (name === 'table' && !address.searchParams.has('url'));
}

/**
 * Returns a parameter, or null if the address lacks it.
 * @param {string} name
 */
export function getParam(name) {
  const url = new URL(location.href);
  return new URLSearchParams(isPrivate(name, url) ? url.hash.slice(1) : url.search).get(name);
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
    const [params, others] = isPrivate(name, url) ? [fragment, url.searchParams] : [url.searchParams, fragment];
    others.delete(name);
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
