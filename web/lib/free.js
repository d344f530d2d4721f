const nowhere = new MessageChannel();
nowhere.port2.close();

/**
 * Frees an array's whole buffer now, by sending it nowhere. A scan makes little other garbage, so the collector
 * would let a gigabyte of them pile up. ArrayBuffer's own transfer will not do: Chromium then keeps the memory
 * of a buffer that came from another thread or a file, and no longer counts it towards a collection.
 * @param {Uint8Array} bytes
 */
export function free(bytes) {
  nowhere.port1.postMessage(null, [bytes.buffer]);
}
