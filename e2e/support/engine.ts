/**
 * For the shared browsers. The tests keep every core busy, so V8's helper threads only add switches between threads.
 * Browsers that the `keyhole` command starts run without it.
 */
export const ONE_THREAD_FLAG = "--js-flags=--single-threaded";
