// Runs a Go program inside a worker.

// Go's support script is build output, so it is imported by address. The import
// starts now, to overlap the download of the program itself.
const support = import(new URL('../wasm/wasm_exec.js', import.meta.url).href);

/**
 * Resolves once the program's main function has blocked to wait for calls.
 * @param {WebAssembly.Module} module
 * @param {() => void} onExit called if the program ends, as it does when memory runs out
 */
export async function runGo(module, onExit) {
  await support;
  const go = new (Reflect.get(globalThis, 'Go'))();
  // With one thread, a collection that runs beside the program only keeps its write barriers on for longer.
  go.env = { GODEBUG: 'gcstoptheworld=1' };
  const instance = await WebAssembly.instantiate(module, go.importObject);
  go.run(instance).then(onExit, onExit);
}
