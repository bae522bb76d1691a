/**
 * The tests keep every core busy, so V8's helper threads only add switches between threads. Tests of the `keyhole`
 * command and of garbage collection itself run without this, as do the benchmarks.
 */
export const ONE_THREAD_FLAG = "--js-flags=--single-threaded";
