const query = new URLSearchParams(location.search);
export const leaky = query.get("v") === "leaky";
export const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
export const $ = (selector) => document.querySelector(selector);
export async function until(test) {
  for (const end = Date.now() + 20000; Date.now() < end; await frame()) {
    const found = test();
    if (found) return found;
  }
  throw new Error(`never saw ${test}`);
}
export const rows = (n) =>
  Array.from({ length: n }, (_, id) => ({
    id,
    name: `User ${id}`,
    city: ["Oslo", "Lima", "Pune"][id % 3],
    score: (id * 37) % 101,
  }));
/** Sets window.ready and window.step. */
export function expose(ready, step) {
  window.ready = ready.then(() => true);
  window.step = step;
}
