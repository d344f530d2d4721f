// Says why the page cannot run, if it cannot. This is a classic script in old syntax, because it must
// speak up exactly where the modules do not load.

(function () {
  /** @param {string} id that of a message in index.html */
  function showOnly(id) {
    for (const other of Array.from(document.querySelectorAll('#tabs, #notices, #workspace'))) other.remove();
    const message = document.getElementById(id);
    if (message) message.hidden = false;
  }

  // These came last, in one browser or another, of all that the page needs. e2e/compatibility.spec.js checks that.
  const isRecent = 'AbortSignal' in window && 'any' in AbortSignal && CSS.supports('color', 'light-dark(red, red)');

  if (location.protocol === 'file:') showOnly('unserved');
  else if (!isRecent) showOnly('outdated');
  else if (!('WebAssembly' in window)) showOnly('no-webassembly');
})();
