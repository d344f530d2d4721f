// Runs a Go program inside a worker.

// Go's support script is build output, so it is imported by address. The import
// starts now, to overlap the download of the program itself.
const support = import(new URL('../wasm/wasm_exec.js', import.meta.url).href);

/** How long one turn of compiling keeps other calls waiting. */
const COMPILE_MS = 8;

/**
 * Resolves once the program's main function has blocked to wait for calls.
 * @param {WebAssembly.Module} module
 * @param {() => void} onExit called if the program ends, as it does when memory runs out
 * @returns {Promise<() => boolean>} compiles some more of the program, and reports whether any is left
 */
export async function runGo(module, onExit) {
  await support;
  const go = new (Reflect.get(globalThis, 'Go'))();
  // With one thread, a collection that runs beside the program only keeps its write barriers on for longer.
  go.env = { GODEBUG: 'gcstoptheworld=1' };
  const instance = await WebAssembly.instantiate(module, go.importObject);
  go.run(instance).then(onExit, onExit);
  return compiler(module, instance);
}

/**
 * Chromium compiles a function at its first call, for all the workers that share its module.
 * A call with -1 does nothing else: see internal/reloop/ahead.go.
 * @param {WebAssembly.Module} module
 * @param {WebAssembly.Instance} instance
 */
function compiler(module, instance) {
  const table = /** @type {WebAssembly.Table} */ (instance.exports.table);
  const places = new Uint32Array(WebAssembly.Module.customSections(module, 'compile ahead')[0]);
  let next = 0;
  return () => {
    for (const end = performance.now() + COMPILE_MS; next < places.length && performance.now() < end; next++) table.get(places[next])(-1);
    return next < places.length;
  };
}
