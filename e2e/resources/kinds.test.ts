import { createServer } from "node:net";
import { afterAll, beforeAll, expect, test } from "vitest";
import { readProbe } from "../../cli/check/probe-script.ts";
import { callExpression } from "../../core/protocol/probe-client.ts";
import { directiveNamed } from "../directives/events.ts";
import { inGroups } from "../support/groups.ts";
import { useProbeRig } from "../support/probe-page.ts";
import { pageWith, risingSites } from "./resource-page.ts";

const rig = useProbeRig();
const FRESH = "const rows = [], on = () => rows.length";
const BLOB = "new Blob([new Uint8Array(1e5)])";
const SCRIPT = 'const src = URL.createObjectURL(new Blob(["setInterval(() => {}, 1e6)"]))';
const SHEET = 'const { sheet } = document.head.appendChild(document.createElement("style")); let n = 0';
const SHADOW =
  'const shadow = document.body.appendChild(document.createElement("p")).attachShadow({ mode: "closed" })';
const SLEEP = "const sleep = () => new Promise((done) => setTimeout(done, 50))";
const add = (tag) => `const node = document.body.appendChild(document.createElement("${tag}"))`;

/** name: [set-up, a step that leaks, what its twin adds to that step, what is found] */
const CASES = {
  "a listener on window": [
    "",
    `${FRESH}; addEventListener("resize", on)`,
    'removeEventListener("resize", on)',
    {
      kind: "event-listeners",
      name: "resize on window",
      evidence: "gains 1 listener each cycle, and 5 are never removed",
    },
  ],
  "a listener on a lasting element": [
    add("nav"),
    `${FRESH}; node.addEventListener("click", on)`,
    'node.removeEventListener("click", on)',
    { name: "click on <nav>" },
  ],
  "a listener object": [
    "const bus = new (class Bus extends EventTarget {})()",
    'const on = { handleEvent() {} }; bus.addEventListener("news", on)',
    'bus.removeEventListener("news", on, {})',
    { name: "news on Bus" },
  ],
  "one function on many targets": [
    "const on = () => {}",
    'const list = matchMedia("(min-width: 1px)"); list.addEventListener("change", on)',
    "list.removeListener(on)",
    { name: "change on MediaQueryList" },
  ],
  addListener: [
    "",
    `${FRESH}, list = matchMedia("(min-width: 1px)"); list.addListener(on)`,
    'list.removeEventListener("change", on)',
    { name: "change on MediaQueryList" },
  ],
  "an on… property": [
    "",
    `${FRESH}, list = matchMedia("(min-width: 1px)"); list.onchange = on`,
    "list.onchange = null",
    { name: "onchange on MediaQueryList", remedy: "Set `onchange` to null on teardown." },
  ],
  "a once listener": [
    "",
    `${FRESH}; addEventListener("ping", on, { once: true })`,
    'dispatchEvent(new Event("ping"))',
    { site: { isUncertain: true } },
  ],
  "a signal": [
    "const kept = []",
    `${FRESH}, stop = new AbortController(); kept.push(on, stop); addEventListener("ping", on, { signal: stop.signal })`,
    "stop.abort()",
    { site: { isUncertain: false } },
  ],
  "a removal with the wrong capture": [
    "",
    `${FRESH}; addEventListener("scroll", on, { capture: true }); removeEventListener("scroll", on)`,
    'removeEventListener("scroll", on, true)',
    { site: { nearMiss: { reason: "capture" } } },
  ],
  "a removal from the wrong target": [
    "",
    `${FRESH}; document.addEventListener("keyup", on); removeEventListener("keyup", on)`,
    'document.removeEventListener("keyup", on)',
    { site: { nearMiss: { reason: "target" } } },
  ],
  "a removal of the wrong type": [
    "",
    `${FRESH}; addEventListener("keyup", on); removeEventListener("keydown", on)`,
    'removeEventListener("keyup", on)',
    { site: { nearMiss: { reason: "type" } } },
  ],
  "a removal of a new function": [
    "function save() {}",
    'const on = save.bind(null); addEventListener("blur", on); removeEventListener("blur", save.bind(null))',
    'removeEventListener("blur", on)',
    { site: { nearMiss: { reason: "function" } } },
  ],
  "an interval": [
    "",
    "const id = setInterval(function poll() {}, 500)",
    "clearTimeout(id)",
    { kind: "intervals", name: "poll" },
  ],
  "a slow timeout loop": [
    "function poll() { id = setTimeout(() => poll(), 60_000) } let id",
    "poll()",
    "clearTimeout(id)",
    { kind: "timeout-loops", line: 2 },
  ],
  "a quick timeout loop": [
    SLEEP,
    "let on = true; await new Promise(async (done) => { for (let n = 0; on; n++) { if (n === 3) done(); await sleep() } })",
    "on = false",
    { kind: "timeout-loops", line: 2 },
  ],
  "an animation-frame loop": [
    "",
    "let id = requestAnimationFrame(function draw() { id = requestAnimationFrame(draw) }); await frame()",
    "cancelAnimationFrame(id)",
    { kind: "animation-frame-loops", name: "draw" },
  ],
  "loops of one shared function": [
    "let id; function draw() { id = requestAnimationFrame(draw) }",
    "draw(); await frame()",
    "cancelAnimationFrame(id)",
    { kind: "animation-frame-loops", line: 2 },
  ],
  "loops of ever new functions": [
    "",
    "let on = true; const draw = () => on && requestAnimationFrame(() => draw()); draw(); await frame()",
    "on = false",
    { kind: "animation-frame-loops" },
  ],
  "an observer": [
    "",
    "const watcher = new MutationObserver(function onChange() {}); watcher.observe(document.body, { childList: true })",
    "watcher.disconnect()",
    { kind: "observers", name: "onChange" },
  ],
  "an observer of size": [
    "",
    "const watcher = new ResizeObserver(() => {}); watcher.observe(document.body)",
    "watcher.unobserve(document.body)",
    { name: "ResizeObserver" },
  ],
  "a worker": [
    SCRIPT,
    "const worker = new Worker(src); worker.onmessage = () => {}",
    "worker.terminate()",
    { kind: "workers", name: "Worker" },
  ],
  "a channel, through a reference taken before the hunt": [
    "const Channel = BroadcastChannel",
    `${FRESH}, channel = new Channel("a"); channel.onmessage = on`,
    "channel.close()",
    { kind: "channels" },
  ],
  "a socket": [
    "",
    "const socket = new WebSocket('ws://' + holder); socket.onmessage = () => {}",
    "socket.close()",
    { kind: "web-sockets" },
  ],
  "an event source": [
    "",
    "const source = new EventSource('http://' + holder); source.onmessage = () => {}",
    "source.close()",
    { kind: "event-sources" },
  ],
  "an audio context": [
    "",
    "const audio = new AudioContext(); audio.onstatechange = () => {}",
    "await audio.close()",
    { kind: "audio-contexts" },
  ],
  "a sound": [
    "const audio = new AudioContext(), kept = []",
    "const tone = audio.createOscillator(); tone.connect(audio.destination); tone.start(); kept.push(tone)",
    "tone.stop(audio.currentTime + 60)",
    { kind: "audio-sources", name: "OscillatorNode" },
  ],
  "a looped sound, beside one that ends": [
    "const audio = new AudioContext(), kept = []",
    "const [once, music] = [false, true].map((loop) => new AudioBufferSourceNode(audio, { loop })); once.start(); music.start(); kept.push(once, music)",
    "music.stop()",
    { kind: "audio-sources", site: { live: 5 } },
  ],
  "a peer connection": [
    "",
    "const peer = new RTCPeerConnection(); peer.ontrack = () => {}",
    "peer.close()",
    { kind: "peer-connections" },
  ],
  "an option": [add("select"), "node.add(new Option())", "node.lastChild.remove()", { name: "<select>" }],
  "a table's row": [
    `${add("table")}; node.createTBody()`,
    "node.insertRow()",
    "node.deleteRow(-1)",
    { name: "<tbody>" },
  ],
  "a WebGL context": [
    "const kept = []",
    'const gl = document.createElement("canvas").getContext("webgl"); kept.push(gl)',
    'gl.getExtension("WEBGL_lose_context").loseContext()',
    { kind: "webgl-contexts", site: { bytes: 5 * 300 * 150 * 4 } },
  ],
  "an object URL": [
    "",
    `const url = URL.createObjectURL(${BLOB})`,
    "URL.revokeObjectURL(url)",
    { kind: "object-urls", site: { bytes: 5e5 } },
  ],
  "a frame": ["", add("iframe"), "node.remove()", { kind: "frames" }],
  "a finalization cell": [
    "const registry = new FinalizationRegistry(() => {})",
    "const token = {}; registry.register(document, [], token)",
    "registry.unregister(token)",
    { kind: "finalization-cells" },
  ],
  "a mark": [
    "",
    'performance.mark("open", { detail: "x".repeat(1e4) })',
    "performance.clearMarks()",
    { kind: "performance-entries", site: { bytes: 50_750 } },
  ],
  "a mark through a reference taken before the hunt": [
    "const mark = performance.mark.bind(performance)",
    'mark("open")',
    "performance.clearMarks()",
    { kind: "performance-entries", line: undefined },
  ],
  "a subtree in the document": [
    "",
    `${add("aside")}; node.innerHTML = "<b>1</b><b>2</b>"`,
    "node.remove()",
    { kind: "attached-nodes", name: "<body>", site: { live: 5, nodes: 25 } },
  ],
  "a custom element that renders itself": [
    'customElements.define("x-tip", class extends HTMLElement { connectedCallback() { this.append("Tip") } })',
    add("x-tip"),
    "node.remove()",
    { kind: "attached-nodes" },
  ],
  "markup in a closed shadow root": [
    SHADOW,
    'shadow.innerHTML += "<i></i>"',
    "shadow.firstChild.remove()",
    { name: "ShadowRoot" },
  ],
  "text that is appended to a node": [
    `${add("pre")}; node.append("x".repeat(1000))`,
    'node.textContent += "x".repeat(1000)',
    'node.textContent = ""',
    { kind: "growing-string", name: "<pre>.textContent", site: { bytes: 6000 } },
  ],
  "a listener on a dependent signal": [
    "const life = new AbortController(), on = () => life",
    'const signal = AbortSignal.any([life.signal]); signal.addEventListener("abort", on)',
    'signal.removeEventListener("abort", on)',
    { name: "abort on AbortSignal.any()" },
  ],
  "a cell that keeps its target": [
    "const registry = new FinalizationRegistry(() => {})",
    "const file = {}, held = { file }; registry.register(file, held)",
    "held.file = null",
    { evidence: expect.stringContaining("refers to its own target") },
  ],
  "a style rule": [
    SHEET,
    "sheet.insertRule('.c' + n++ + ' { top: 0 }')",
    "sheet.deleteRule(0)",
    { kind: "style-rules" },
  ],
  "a rule written as text": [
    `${add("style")}; let n = 0`,
    "node.textContent += '.c' + n++ + ' { top: 0 }'",
    'node.textContent = ""',
    { kind: "style-rules" },
  ],
  "a font": [
    "let n = 0",
    'const face = new FontFace("Invoice " + ++n, "local(Serif)"); document.fonts.add(face).add(face)',
    "document.fonts.delete(face)",
    {
      kind: "fonts",
      site: { live: 5, samples: expect.arrayContaining([expect.stringContaining("Invoice 2")]) },
    },
  ],
  "a highlighted range": [
    'const matches = new Highlight(); CSS.highlights.set("matches", matches)',
    "matches.add(new Range())",
    "matches.clear()",
    { kind: "highlight-ranges" },
  ],
  "an endless animation, beside one that ends": [
    add("output"),
    "const spin = node.animate(null, { duration: 500, iterations: Infinity }); spin.pause(); node.animate(null, 6e4)",
    "spin.cancel()",
    { kind: "animations", site: { live: 5 } },
  ],
  "a style element": ["", add("style"), "node.remove()", { kind: "style-sheets" }],
  "an adopted sheet": [
    "",
    "document.adoptedStyleSheets.push(new CSSStyleSheet())",
    "document.adoptedStyleSheets = []",
    { kind: "style-sheets" },
  ],
};

/** Accepts connections and never answers, so that they stay open. */
const holder = createServer((socket) => socket.on("error", () => {}).unref());
beforeAll(() => new Promise((done) => holder.listen(0, "127.0.0.1", done)));
afterAll(() => void holder.close());

const stall = (ms) => `for (const end = performance.now() + ${ms}; performance.now() < end; ) {}`;

/** Asks in the same task, as a debugger's request follows a long one. */
async function countAfter(page, script) {
  const request = callExpression(JSON.stringify({ method: "resources", params: { restart: true } }));
  // The first is the panel's own, which a hunt's request restarts.
  const { result } = JSON.parse(await page.evaluate(`${script}; ${request}; ${request}`));
  return result ?? page.session.client.finish("resources", { restart: false });
}

/** A loop is told by its timing, which the other cases' work would disturb. */
const LOOPS = Object.keys(CASES).filter((name) => name.includes("loop"));
const OTHERS = Object.keys(CASES).filter((name) => !LOOPS.includes(name));

test.each([...inGroups(LOOPS, LOOPS.length), ...inGroups(OTHERS, 6)])(
  "each is counted with its line, and its twin is not: %s",
  async (names) => {
    const modules = names.map((name, index) => {
      const [setUp, step, release] = CASES[name];
      const source = `\n${setUp};\nsteps.push(async () => { ${step}; if (window.isTwin) { ${release} } })`;
      return `<script type="module" src="${rig.server.serve(`/case-${index}.js`, source)}"></script>`;
    });
    const before = `<script>var holder = "127.0.0.1:${holder.address().port}", steps = []</script>${modules.join("")}`;
    const page = await rig.openHtml(pageWith("", "for (const step of steps) await step()", before));
    const sites = await risingSites(page);
    expect(sites.map(({ name }) => name)).toHaveLength(names.length);
    for (const [index, name] of names.entries()) {
      const expected = { line: 3, role: "holder", expires: false, ...CASES[name][3] };
      const url = expected.line && rig.server.url(`/case-${index}.js`);
      expect(
        sites.find(({ frames }) => frames[0]?.url === url),
        name,
      ).toMatchObject(expected);
    }
    await page.evaluate("isTwin = true");
    expect(await risingSites(page)).toEqual([]);
    expect(page.errors).toEqual([]);
  },
);

test.each([
  ["a function of its own", "", "requestAnimationFrame(function draw() { requestAnimationFrame(draw) })"],
  ["a shared function", "function draw() { requestAnimationFrame(draw) }", "draw()"],
  ["ever new functions", "const draw = () => requestAnimationFrame(() => draw())", "draw()"],
  ["timeouts", "", "setTimeout(function poll() { setTimeout(poll, 20) }, 20)"],
])("a hunt counts each loop of %s once, when the page stalls as it starts", async (_, setUp, start) => {
  const page = await rig.openHtml(pageWith(setUp, `${stall(40)}; ${start}; ${stall(150)}`));
  await page.session.client.call("thorough", { on: true });
  for (const loops of [1, 2, 3, 4]) {
    const sites = await countAfter(page, "step()");
    expect(sites.map(({ live }) => live)).toEqual([loops]);
  }
});

test("a loop of timeouts is counted once, though the thread is paused just after it has set one", async () => {
  const pausing = `{
    const set = setTimeout;
    let calls = 0;
    window.setTimeout = (work, delay) => { const id = set(work, delay); if (delay === 50 && ++calls === 3) ${stall(20)} return id };
  }`;
  const step =
    "await new Promise(async (done) => { for (let n = 0; ; n++) { if (n === 3) done(); await sleep() } })";
  const page = await rig.openHtml(pageWith(SLEEP, step), {
    probe: false,
    initScript: pausing + (await readProbe()),
  });
  await page.session.client.call("thorough", { on: true });
  await page.evaluate("step()");
  expect(await page.session.client.finish("resources", { restart: true })).toMatchObject([{ live: 1 }]);
});

test("a stall ends no loop, and one that has stopped is no longer counted", async () => {
  const loops = `let turns = 0, draws = 0; window.goesOn = true;
    const start = () => {
      (function draw() { if (goesOn) draws++, requestAnimationFrame(draw); })();
      (function poll() { if (goesOn) turns++, setTimeout(poll, 20); })();
    };
    window.hasLooped = () => turns > 20 && draws > 20`;
  const page = await rig.openHtml(pageWith(loops, "start(); start()"));
  const { client } = page.session;
  await client.call("thorough", { on: true });
  await page.evaluate("step()");
  await expect.poll(() => page.evaluate("hasLooped()")).toBe(true);
  const counted = (sites) =>
    sites
      .filter(({ isLoop }) => isLoop)
      .map(({ kind, live }) => `${kind} ${live}`)
      .sort();
  const before = counted(await client.finish("resources", { restart: true }));
  expect(before).toEqual(["animation-frame 2", "timeout 2"]);

  expect(counted(await countAfter(page, stall(1500)))).toEqual(before);

  await page.evaluate("goesOn = false");
  await expect.poll(async () => counted(await client.finish("resources", { restart: true }))).toEqual([]);
});

test("in a hunt, single frames that a helper requests for others are no loop of the element that used it first", async () => {
  const setUp = `const inFrame = (work) => requestAnimationFrame(() => work());
    const pause = () => new Promise((done) => setTimeout(done, 150));
    customElements.define("my-card", class extends HTMLElement { connectedCallback() { inFrame(() => {}) } disconnectedCallback() {} })`;
  const step = `document.body.innerHTML = "<my-card></my-card>";
    for (let times = 0; times < 4; times++) await pause().then(() => inFrame(() => {}));
    document.body.replaceChildren()`;
  const page = await rig.openHtml(pageWith(setUp, step));
  await page.session.client.call("thorough", { on: true });
  await page.evaluate("step()");
  const { unloads, faults } = directiveNamed(await page.session.refresh(), "my-card");
  expect(unloads).toBe(1);
  expect(faults.map(({ kind }) => kind)).not.toContain("animation-frame");
});
