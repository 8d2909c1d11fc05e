/** The longest that any work holds the event loop, in milliseconds. */
export const SLICE = 12;

/** Resolves after timers and input have had their turn. A browser would delay `setTimeout(0)` by 4 ms. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener('message', () => resolve(port1.close()));
    port1.start();
    port2.postMessage(undefined);
  });
}

/** Runs work that pauses now and then, and lets the event loop turn between its slices. */
export async function inSlices<Returned>(work: Generator<unknown, Returned>): Promise<Returned> {
  for (let sliceEnd = performance.now() + SLICE; ;) {
    const { done, value } = work.next();
    if (done) return value;
    if (performance.now() < sliceEnd) continue;
    await nextTurn();
    sliceEnd = performance.now() + SLICE;
  }
}

/** Milliseconds on a clock that all threads share. */
export const sharedNow = (): number => performance.timeOrigin + performance.now();
