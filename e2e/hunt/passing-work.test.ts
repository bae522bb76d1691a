import { expect, test } from "vitest";
import { huntUrl, useHuntRig } from "./hunt-rig.ts";

const rig = useHuntRig();

/** Each is sent by a call that the hunt cannot see coming, so nothing shows a bound. */
const BATCHES = {
  "an array that is dropped": ["let batch = [];", "batch.push(event())", "batch = []"],
  "a Map that is cleared": ["const batch = new Map();", "batch.set(event(), 1)", "batch.clear()"],
  "a state that is reset": ["let batch = [];", "batch = [...batch, event()]", "batch = []"],
};
const HEAVY_EVENT = "const event = () => ({ detail: new Array(20000).fill(0.5) });";

test.each(Object.entries(BATCHES))(
  "%s after the last cycle is no leak, and is one while it lasts",
  async (_, [declare, add, empty]) => {
    const page = await rig.openScript(
      `${HEAVY_EVENT} ${declare} const step = () => void (${add}), send = () => void (${empty});`,
    );
    let sent: Promise<unknown> | undefined;
    const { findings } = await page.hunt({
      // Enough for the totals to overlook one fall.
      iterations: 5,
      onProgress({ phase }) {
        if (phase === "verdict") sent ??= page.evaluate("send()");
      },
    });
    await sent;
    expect(findings).toEqual([]);
    expect((await page.hunt()).findings).toMatchObject([{ name: "batch", confidence: "confirmed" }]);
  },
);

test("a heavy batch that is sent once during the hunt is no unexplained growth", async () => {
  const source = `${HEAVY_EVENT} const batch = [];
    const step = () => { if (batch.push(event()) > 6) batch.length = 0; };`;
  expect((await rig.huntScript(source, { iterations: 7 })).findings).toEqual([]);
});

test("a short list that starts afresh every few cycles is no leak, and is one if it never does", async () => {
  const huntTrail = (longest) =>
    rig.huntScript(
      `let trail = [], page = 0;
      const step = () => void (trail = [...(trail.length < ${longest} ? trail : []), \`page \${page++}\`]);`,
      { warmUp: 3, iterations: 7 },
    );
  expect((await huntTrail(5)).findings).toEqual([]);
  expect((await huntTrail(1e9)).findings).toMatchObject([{ name: "trail", confidence: "confirmed" }]);
});

/** `release` is what the twin does and the leak forgets. No reading of the code shows that it will run. */
const DEFERRED = {
  shown: `const shown = new Set();
    async function toast(item) { shown.add(item); await sleep(DELAY); release(() => shown.delete(item)); }
    steps.push(() => void toast({}));`,
  queue: `const queue = [], flush = _.debounce(() => release(() => queue.splice(0)), DELAY);
    function track(item) { queue.push(item); flush(); }
    steps.push(() => track({}));`,
  notices: `const notices = new Set();
    function notify(item, end = Date.now() + DELAY) {
      notices.add(item);
      const tick = () => (Date.now() < end ? requestAnimationFrame(tick) : release(() => notices.delete(item)));
      tick();
    }
    steps.push(() => notify({}));`,
  tweens: `const tweens = [];
    let end = 0;
    function advance() {
      if (Date.now() < end) return requestAnimationFrame(advance);
      end = 0;
      release(() => tweens.splice(0));
    }
    steps.push(() => {
      tweens.push({});
      if (!end) requestAnimationFrame(advance);
      end = Date.now() + DELAY;
    });`,
  counting: `const counting = new Map();
    function countDown(item) {
      counting.set(item, 0);
      const timer = setInterval(() => {
        if ((item.left -= 200) > 0) return;
        clearInterval(timer);
        release(() => counting.delete(item));
      }, 200);
    }
    steps.push(() => countDown({ left: DELAY }));`,
  banner: `let newest = null, showing = 0;
    const after = (previous) => function banner() { return previous; };
    steps.push(() => {
      newest = after(newest);
      showing++;
      setTimeout(() => --showing || release(() => (newest = null)), DELAY);
    });`,
  "<div>": `steps.push(() => {
      const note = host.appendChild(document.createElement("p"));
      note.animate({ opacity: [1, 0] }, DELAY).onfinish = () => release(() => note.remove());
    });`,
};

function confirmedIn({ findings }) {
  return findings.flatMap(({ name, confidence }) => (confidence === "confirmed" ? name : [])).sort();
}

function huntDeferred(sources: string[], releases: boolean) {
  const script = rig.server.serve(
    `/deferred-${releases}-${sources.join().length}.js`,
    `const DELAY = 4000, steps = [], step = () => steps.forEach((each) => each());
    const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    const release = (action) => ${releases} && action();
    ${sources.join("\n")}`,
  );
  const scripts = ["/node_modules/lodash/lodash.min.js", script].map(
    (url) => `<script src="${url}"></script>`,
  );
  return huntUrl(rig.server.page(`<div id="host"></div>${scripts.join("")}`));
}

test.each(Object.entries(DEFERRED))(
  "%s, released seconds after the cycles, is no leak",
  async (_, source) => {
    expect(confirmedIn(await huntDeferred([source], true))).toEqual([]);
  },
);

test("each is confirmed where its timer or animation ends and releases nothing", async () => {
  expect(confirmedIn(await huntDeferred(Object.values(DEFERRED), false))).toEqual(
    Object.keys(DEFERRED).sort(),
  );
});

test("what waits for a slow request is no leak, and is one if the answer frees nothing", async () => {
  const huntRequests = (frees: boolean) => {
    let answer: () => void;
    const answered = new Promise<void>((resolve) => {
      answer = resolve;
    });
    const url = rig.server.route(`/slow-${frees}`, (_, response) => void answered.then(() => response.end()));
    return rig.huntScript(
      `const inFlight = new Set();
      function step(call = {}) {
        inFlight.add(call);
        fetch("${url}", { method: "POST" }).then(() => ${frees} && [inFlight].forEach((each) => each.delete(call)));
      }`,
      { onProgress: ({ phase }) => phase === "verdict" && setTimeout(answer, 2_000) },
    );
  };
  const [clean, leaky] = await Promise.all([huntRequests(true), huntRequests(false)]);
  expect([confirmedIn(clean), confirmedIn(leaky)]).toEqual([[], ["inFlight"]]);
  expect(leaky.hunt.notes).toEqual([]);
});

test("a timer that has yet to sweep a holder is waited for, and what it spares is confirmed", async () => {
  const huntModels = (leaks) =>
    rig.huntScript(`
      class Board {
        models = new Set();
        add(model) { this.models.add(model); }
        sweep() { for (const model of this.models) if (model.isGone) this.models.delete(model); }
      }
      const board = new Board();
      let timer;
      function changed() {
        clearTimeout(timer);
        timer = setTimeout(() => board.sweep(), 4000);
      }
      addEventListener("message", changed);
      function step() {
        board.add({ isGone: !${leaks} });
        postMessage("");
      }`);
  const reports = await Promise.all([huntModels(false), huntModels(true)]);
  expect(reports.map(confirmedIn)).toEqual([[], ["models"]]);
});

test("a timer that drains a queue is its expiry, unless it has run and drained nothing, or is another class's", async () => {
  const { findings } = await rig.huntScript(`
    class Outbox { mails = []; flush() { while (this.mails.length) this.mails.shift(); } }
    class Swept { constructor() { setInterval(() => { this.mails.length = 0; }, 700000); } }
    class Drafts extends Swept { mails = []; }
    class Archive { mails = []; }
    const outbox = new Outbox(), drafts = new Drafts(), archive = new Archive(), parked = [];
    let isOnline = false;
    setInterval(outbox.flush.bind(outbox), 600000);
    setInterval(() => isOnline && parked.splice(0), 10);
    const step = () => {
      outbox.mails.push({});
      parked.push({});
      drafts.mails.push({});
      archive.mails.push({});
    };`);
  const verdicts = findings.map(({ name, bound, confidence }) => [name, bound?.expiresAfterMs ?? confidence]);
  expect(Object.fromEntries(verdicts)).toEqual({
    parked: "confirmed",
    "Archive.mails": "confirmed",
    "Outbox.mails": 600_000,
    "Drafts.mails": 700_000,
  });
});
