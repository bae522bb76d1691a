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
