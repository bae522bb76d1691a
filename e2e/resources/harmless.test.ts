import { expect, test } from "vitest";
import { useProbeRig } from "../support/probe-page.ts";

const rig = useProbeRig();

/** Uses every wrapped call, rightly and wrongly, and tells all that the page can see of it. */
const OBSERVE = `async function observe() {
  const log = [];
  const attempt = (work) => { try { log.push(typeof work()); } catch (error) { log.push(error.name + error.message); } };
  const spied = (target) => new Proxy(target, new Proxy({}, { get: (_, trap) => (...args) => (log.push(trap, String(args[1])), Reflect[trap](...args)) }));
  const text = (value) => ({ toString: () => (log.push("toString"), value), valueOf: () => (log.push("valueOf"), value) });
  const inCallback = (done) => function (...args) { log.push(this === window, args.length, new Error().stack.split("\\n").length); done(); };
  await new Promise((done) => log.push(setTimeout(inCallback(done), text(1), "a", "b")));
  await new Promise((done) => log.push(requestAnimationFrame(inCallback(done))));
  log.push(setInterval(spied(() => {}), 1e6), setTimeout("0"), clearTimeout(text(2)), cancelAnimationFrame(text(9)));
  const options = { get capture() { log.push("capture"); return true; }, get signal() { log.push("signal"); } };
  for (const listener of [spied({ handleEvent: () => log.push("heard") }), spied(() => log.push("called")), null]) {
    for (const given of [options, spied({ once: true })]) {
      addEventListener(text("news"), listener, given);
      addEventListener("news", listener, given);
      dispatchEvent(new Event("news"));
      removeEventListener("news", listener);
    }
  }
  class Channel extends BroadcastChannel {}
  log.push(new Channel("a") instanceof BroadcastChannel, new BroadcastChannel("a").constructor === BroadcastChannel, WebSocket.CLOSED);
  const list = document.body.appendChild(document.createElement("ul"));
  list.innerHTML = text("<li>1</li>");
  list.append(text("2"));
  log.push(list.outerHTML, performance.mark("a", { detail: { get n() { return log.push("detail"); } } }).name);
  for (const wrong of [
    () => EventTarget.prototype.addEventListener.call({}, "a", () => {}), () => addEventListener(), () => requestAnimationFrame(),
    () => Worker("a"), () => new WebSocket("no url:"), () => URL.createObjectURL({}), () => list.appendChild(document.body),
    () => new MutationObserver(() => {}).observe(list), () => new CSSStyleSheet().insertRule("}"), () => new FinalizationRegistry(() => {}).register(1),
  ]) attempt(wrong);
  return log;
}
function describeWrapped() {
  const owners = [window, URL, ...[EventTarget, Node, Element, ShadowRoot, Document, MediaQueryList, MutationObserver, Worker, CSSStyleSheet, Performance].map(({ prototype }) => prototype)];
  return owners.flatMap((owner) => Object.values(Object.getOwnPropertyDescriptors(owner)).flatMap(({ value, get, set }) => [value, get, set]))
    .filter((part) => typeof part === "function");
}
const texts = () => describeWrapped().map((part) => [part.name, part.length, Function.prototype.toString.call(part)].join());`;

test("a page sees the same ids, calls, stacks and errors, in a hunt too, which leaves nothing behind", async () => {
  const url = rig.server.page(`<body><script>${OBSERVE}</script>`);
  const [bare, probed] = [await rig.open(url, { probe: false }), await rig.open(url)];
  const { client } = probed.session;
  expect(await probed.evaluate("observe()")).toEqual(await bare.evaluate("observe()"));
  const texts = await probed.evaluate("texts()");
  const isResource = (text) =>
    /^\w*(Listener|Timeout|Interval|Frame|URL|Worker|Socket|observe|terminate),/.test(text);
  expect(texts.filter(isResource)).toEqual((await bare.evaluate("texts()")).filter(isResource));
  await probed.evaluate("void (window.before = describeWrapped())");
  await client.call("thorough", { on: true });
  expect(await probed.evaluate("observe()")).toEqual(await bare.evaluate("observe()"));
  expect(await probed.evaluate("texts()")).toEqual(texts);
  await client.call("thorough", { on: false });
  expect(
    await probed.evaluate("describeWrapped().filter((part, place) => part !== before[place]).length"),
  ).toBe(0);
  expect(probed.errors).toEqual([]);
});

test("what the page releases or drops is collected, after a hunt has counted it", async () => {
  const page = await rig.openHtml(`<body><script>
    const refs = [], undos = [];
    const watch = (value) => (refs.push(new WeakRef(value)), value);
    function acquire() {
      const node = watch(document.body.appendChild(document.createElement("p"))), stop = watch(new AbortController());
      const on = watch(() => node), observer = watch(new MutationObserver(on)), channel = watch(new BroadcastChannel("a"));
      const blob = watch(new Blob(["a"])), url = URL.createObjectURL(blob);
      node.addEventListener("click", on);
      addEventListener("resize", on, { signal: stop.signal });
      observer.observe(node, { childList: true });
      channel.onmessage = on;
      const timeout = setTimeout(on, 1e6), interval = setInterval(on, 1e6), frame = requestAnimationFrame(on);
      undos.push(() => { node.remove(); stop.abort(); channel.close(); URL.revokeObjectURL(url); clearTimeout(timeout); clearInterval(interval); cancelAnimationFrame(frame); });
    }
  </script>`);
  await page.session.client.call("thorough", { on: true });
  await page.evaluate("for (let n = 0; n < 5; n++) acquire()");
  expect(
    (await page.session.refresh()).resources.sites.filter(({ live }) => live === 5).length,
  ).toBeGreaterThan(6);
  await page.evaluate("undos.splice(0).forEach((undo) => undo())");
  await expect
    .poll(async () => {
      await page.collectGarbage();
      return page.evaluate("refs.filter((ref) => ref.deref()).length + ' of ' + refs.length");
    })
    .toBe("0 of 30");
});
