// Loads the engines and starts the workers that run them.

import { EngineError } from './errors.js';

/** @type {Map<string, Promise<WebAssembly.Module>>} */
const modules = new Map();

/**
 * Returns the named engine, which is downloaded and compiled once however many
 * workers run it. A failure is not remembered.
 * @param {string} name
 * @returns {Promise<WebAssembly.Module>}
 */
export function compile(name) {
  let module = modules.get(name);
  if (!module) {
    module = download(new URL(`../wasm/${name}.wasm`, import.meta.url)).catch((error) => {
      modules.delete(name);
      throw new EngineError(`Copse could not load its engine, ${name}.wasm: ${error.message}`, { retryable: true });
    });
    modules.set(name, module);
  }
  return module;
}

/** @param {URL} url */
async function download(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Compiling during the download needs a media type that not every host sends.
  if (response.headers.get('Content-Type') === 'application/wasm') return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}

/**
 * Starts a module worker.
 * @param {URL} script
 */
export function spawn(script) {
  if (script.origin === location.origin) return new Worker(script, { type: 'module' });

  // A worker's script must have the page's origin, but what it imports need not.
  const loader = URL.createObjectURL(new Blob([`import ${JSON.stringify(script)};`], { type: 'text/javascript' }));
  const worker = new Worker(loader, { type: 'module' });
  URL.revokeObjectURL(loader);
  return worker;
}
