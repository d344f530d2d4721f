/**
 * Returns a function like work, whose calls wait for those before them to end.
 * @template P, R
 * @param {(params: P) => Promise<R>} work
 * @returns {(params: P) => Promise<R>}
 */
export function inTurn(work) {
  /** @type {Promise<unknown>} */
  let last = Promise.resolve();
  return (params) => {
    const result = last.then(() => work(params));
    last = result.catch(() => {});
    return result;
  };
}
