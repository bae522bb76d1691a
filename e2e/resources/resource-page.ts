import { expires, resourceSuspicion } from "../../core/resources/resource-suspicion.ts";
import { pullResources } from "../../core/session/resources-state.ts";
import type { ProbePage } from "../support/probe-page.ts";

/** The set-up is on line 2 and the step on line 3. */
export function pageWith(setUp: string, step: string, before = ""): string {
  return `<!doctype html><link rel="icon" href="data:,"><body>${before}<script type="module">
${setUp};
window.step = async () => { ${step} };
window.frame = () => new Promise((done) => { const { port1, port2 } = new MessageChannel(); port1.onmessage = () => done(port1.close()); requestAnimationFrame(() => port2.postMessage(0)); })</script>`;
}

/** Counts as a hunt does, and answers with the sites that rose in each of three cycles, in words. */
export async function risingSites(page: ProbePage) {
  const { client } = page.session;
  await client.call("thorough", { on: true });
  await page.evaluate("step()");
  const series = new Map<number, number[]>();
  for (let cycle = 0; cycle < 4; cycle++) {
    await page.evaluate("step().then(frame).then(frame)");
    await page.collectGarbage();
    for (const { id, live } of (await pullResources(client)).sites)
      series.set(id, [...(series.get(id) ?? []), live]);
  }
  const sites = (await page.session.refresh()).resources?.sites ?? [];
  const rising = sites.filter(({ id }) => {
    const sizes = series.get(id) ?? [];
    return sizes.length === 4 && sizes.slice(1).every((size, place) => size > (sizes[place] as number));
  });
  return Promise.all(
    rising.map(async (site) => {
      const { frames } = await page.session.trace(site.stack, "add");
      const { kind, name, evidence, remedy, role } = resourceSuspicion(site, series.get(site.id));
      return {
        kind,
        name,
        evidence,
        remedy,
        role,
        site,
        frames,
        line: frames[0]?.line,
        expires: expires(site),
      };
    }),
  );
}

/** Lines 2 to 8 of this script leak. The rest are their twins, and what else a clean application does. */
export const BROWSED = `function step(n) {
  const onScroll = () => n; addEventListener("scroll", onScroll, true); removeEventListener("scroll", onScroll);
  setInterval(function refresh() {}, 60_000);
  (function poll() { setTimeout(poll, 250); })();
  requestAnimationFrame(function draw() { requestAnimationFrame(draw); });
  new MutationObserver(() => n).observe(document.body, { attributes: true });
  if (n % 2) workers.push(new Worker(script));
  URL.createObjectURL(new Blob(["preview"]));
  const onKey = () => [n]; addEventListener("keyup", onKey); removeEventListener("keyup", onKey);
  addEventListener("focus", shared);
  addEventListener("ping", () => +n, { once: true }); dispatchEvent(new Event("ping"));
  const stop = new AbortController(); addEventListener("blur", () => -n, { signal: stop.signal }); stop.abort();
  clearInterval(setInterval(() => {}, 5));
  setTimeout(() => n, 300_000);
  let left = 4; requestAnimationFrame(function fade() { if (left--) requestAnimationFrame(fade); });
  if (n === 0) for (let row = 0; row < 20; row++) (function tick() { setTimeout(() => tick(), 30); })();
  const row = document.body.appendChild(document.createElement("p")), gone = document.createElement("p");
  for (const element of [row, gone]) {
    for (const part of [1, 2]) element.addEventListener("click", () => part);
    new ResizeObserver(() => element).observe(element);
  }
  URL.revokeObjectURL(URL.createObjectURL(new Blob()));
  if (n % 2) new Worker(script).terminate();
}
const shared = () => {}, workers = [], script = URL.createObjectURL(new Blob(["setInterval(() => {}, 1e6)"]));
addEventListener("load", shared);`;

export const BROWSED_LEAKS = [
  "animation-frame-loops draw",
  "event-listeners scroll on window",
  "intervals refresh",
  "object-urls URL.createObjectURL",
  "observers MutationObserver",
  "timeout-loops poll",
  "workers Worker",
];

/** Runs `step(n)` on twelve separate occasions, for longer than a start-up lasts. */
export function browse(): string {
  return "(async () => { for (let n = 0; n < 12; n++) { step(n); await new Promise((done) => setTimeout(done, 230)); } })()";
}
