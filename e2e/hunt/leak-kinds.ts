/** One small leak of each kind, for a module that has the set-up on line 1 and the step on line 2. */
export interface LeakKind {
  setUp?: string;
  leaky: string;
  clean: string;
  kind: string;
  /** The line that the finding gives, if not the step's. */
  line?: number;
  /** What the browser's totals show it to gain in a cycle, where that is 10 KB or more. */
  bytes?: number;
  /** What else leaks in the step, and ranks below. */
  lesser?: string[];
  /** The clean twin is still filling when a hunt ends. */
  bound?: { limit: number } | { expiresAfterMs: number };
}

const rows = "const rows = new Array(1e4).fill(0)";
const text = "JSON.stringify(Array.from({ length: 1000 }, Math.random))";
const url = "URL.createObjectURL(new Blob([new Uint8Array(1e5)]))";
const onEvent = `${rows}, onEvent = () => rows.length`;
const startWorker = `const worker = new Worker(script); worker.postMessage(1); await new Promise((done) => worker.addEventListener("message", done, { once: true }))`;
const addFrame = 'const frame = document.body.appendChild(document.createElement("iframe"))';
const spin =
  'const spinner = document.body.appendChild(document.createElement("i")), turning = spinner.animate({ rotate: "1turn" }, { duration: 500, iterations: Infinity })';
const insertRule = 'sheet.insertRule(".c" + n++ + " { top: 0 }")';

export const LEAK_KINDS: Record<string, LeakKind> = {
  "a string": {
    setUp: 'let transcript = ""',
    leaky: `transcript += ${text}`,
    clean: `transcript = ${text}`,
    kind: "growing-string",
    bytes: 19_300,
  },
  "a buffer": {
    setUp: "let bytes = new Uint8Array(0)",
    leaky: "const next = new Uint8Array(bytes.length + 1e5); next.set(bytes); bytes = next",
    clean: "bytes = new Uint8Array(1e5)",
    kind: "growing-buffer",
    bytes: 100_000,
  },
  "nodes in the document": {
    leaky: 'document.body.append(document.createElement("aside"))',
    clean: 'document.body.appendChild(document.createElement("aside")).remove()',
    kind: "attached-nodes",
  },
  "style rules": {
    setUp: 'const { sheet } = document.head.appendChild(document.createElement("style")); let n = 0',
    leaky: insertRule,
    clean: `${insertRule}; sheet.deleteRule(0)`,
    kind: "style-rules",
  },
  "endless animations of removed elements": {
    leaky: `${spin}; spinner.remove()`,
    clean: `${spin}; spinner.remove(); turning.cancel()`,
    kind: "animations",
  },
  "object URLs": { leaky: url, clean: `URL.revokeObjectURL(${url})`, kind: "object-urls", bytes: 100_000 },
  workers: {
    setUp:
      'const script = URL.createObjectURL(new Blob(["onmessage = () => postMessage(1); setInterval(() => {}, 1e6)"]))',
    leaky: startWorker,
    clean: `${startWorker}; worker.terminate()`,
    kind: "workers",
  },
  "races against a promise that never settles": {
    setUp: "const closed = new Promise(() => {})",
    leaky: "for (let i = 0; i < 500; i++) await Promise.race([closed, i])",
    clean: "for (let i = 0; i < 500; i++) await Promise.race([new Promise(() => {}), i])",
    kind: "pending-promise",
    bytes: 66_000,
  },
  "awaits of a promise that never settles": {
    setUp: `const never = new Promise(() => {}); async function wait(promise) { ${rows}; await promise; return rows }`,
    leaky: "wait(never)",
    clean: "wait(Promise.resolve())",
    kind: "pending-promise",
    line: 1,
    bytes: 40_000,
  },
  "listeners on new media queries": {
    leaky: `${onEvent}; matchMedia("(min-width: 1px)").addListener(onEvent)`,
    clean: `${onEvent}, list = matchMedia("(min-width: 1px)"); list.addListener(onEvent); list.removeListener(onEvent)`,
    kind: "event-listeners",
    bytes: 40_000,
  },
  "listeners removed with the wrong capture": {
    leaky: `${onEvent}; addEventListener("scroll", onEvent, true); removeEventListener("scroll", onEvent)`,
    clean: `${onEvent}; addEventListener("scroll", onEvent, true); removeEventListener("scroll", onEvent, true)`,
    kind: "event-listeners",
    bytes: 40_000,
  },
  "listeners removed from the wrong target": {
    leaky: `${onEvent}; document.addEventListener("keyup", onEvent); removeEventListener("keyup", onEvent)`,
    clean: `${onEvent}; document.addEventListener("keyup", onEvent); document.removeEventListener("keyup", onEvent)`,
    kind: "event-listeners",
    bytes: 40_000,
  },
  channels: {
    leaky: `${onEvent}; new BroadcastChannel("a").onmessage = onEvent`,
    clean: `${onEvent}, channel = new BroadcastChannel("a"); channel.onmessage = onEvent; channel.close()`,
    kind: "channels",
    bytes: 40_000,
  },
  "a chain of closures": {
    setUp: "let handler = () => 0",
    leaky: `${rows}, previous = handler; handler = () => previous() + rows.length`,
    clean: `${rows}; handler = () => rows.length`,
    kind: "growing-callbacks",
    bytes: 40_000,
  },
  "performance marks": {
    leaky: `performance.mark("open", { detail: ${text} })`,
    clean: `performance.mark("open", { detail: ${text} }); performance.clearMarks()`,
    kind: "performance-entries",
    bytes: 19_300,
  },
  "an array that grows in every third cycle": {
    setUp: "const errors = []; let n = 0",
    leaky: `${rows}; if (++n % 3 === 0) errors.push(rows)`,
    clean: `${rows}; if (++n % 3 === 0) errors[0] = rows`,
    kind: "growing-array",
    bytes: 13_300,
  },
  "large buffers, ahead of many small entries": {
    setUp: "const ids = new Map(), frames = []; let n = 0",
    leaky: "for (let i = 0; i < 5; i++) ids.set(n++, { n }); frames.push(new ArrayBuffer(2e6))",
    clean: "n++",
    kind: "growing-array",
    bytes: 2_000_000,
    lesser: ["ids"],
  },
  "callbacks that keep rows with equal texts": {
    setUp: "const subscribers = new Set()",
    leaky:
      'const users = Array.from({ length: 2000 }, (_, id) => ({ id, name: "User " + id })); subscribers.add(() => users)',
    clean: "subscribers.clear(); subscribers.add(() => subscribers)",
    kind: "growing-collection",
    bytes: 96_000,
  },
  "a WebAssembly memory": {
    setUp: "const memory = new WebAssembly.Memory({ initial: 1 }); let bytes",
    leaky: "memory.grow(2); bytes = new Uint8Array(memory.buffer)",
    clean: "memory.grow(0); bytes = new Uint8Array(memory.buffer)",
    kind: "growing-buffer",
    bytes: 131_072,
  },
  "the windows of removed frames": {
    setUp: "const windows = []",
    leaky: `${addFrame}; windows.push(frame.contentWindow); frame.remove()`,
    clean: `${addFrame}; windows[0] = frame.contentWindow; frame.remove()`,
    kind: "growing-array",
  },
  "a chain of prototypes": {
    setUp: "let scope = {}",
    leaky: `${rows}; scope = Object.create(scope); scope.rows = rows`,
    clean: `${rows}; scope = Object.create({}); scope.rows = rows`,
    kind: "growing-list",
    bytes: 40_000,
  },
  "messages in a box": {
    setUp: 'const box = document.body.appendChild(document.createElement("div"))',
    leaky: 'box.append(document.createElement("p"))',
    clean:
      'box.append(document.createElement("p")); while (box.children.length > 200) box.firstChild.remove()',
    kind: "attached-nodes",
    bound: { limit: 200 },
  },
  "previews that should be revoked later": {
    leaky: url,
    clean: `const preview = ${url}; setTimeout(() => URL.revokeObjectURL(preview), 60000)`,
    kind: "object-urls",
    bound: { expiresAfterMs: 60_000 },
  },
  "an undo history": {
    setUp: "const undo = []",
    leaky: "undo.push({ at: Date.now() })",
    clean: "undo.push({ at: Date.now() }); if (undo.length > 100) undo.shift()",
    kind: "growing-array",
    bound: { limit: 100 },
  },
  "a cache that should evict": {
    setUp: "const recent = new Map(); let n = 0",
    leaky: "recent.set(n++, { n })",
    clean: "recent.set(n++, { n }); if (recent.size > 500) recent.delete(recent.keys().next().value)",
    kind: "growing-collection",
    bound: { limit: 500 },
  },
  "a cache that should expire": {
    setUp: "const fresh = new Map(); let n = 0",
    leaky: "fresh.set(n++, { n })",
    clean: "const key = n++; fresh.set(key, { n }); setTimeout(() => fresh.delete(key), 300000)",
    kind: "growing-collection",
    bound: { expiresAfterMs: 300_000 },
  },
};
