import { expect, test } from "vitest";
import { findExpiry, findExpiryOnAdding, findPendingSweep } from "./expiry.ts";
import { findSizeLimit } from "./size-limit.ts";
import { cutsAtUnreadLimit } from "./unread-limits.ts";

const VALUES = [
  { path: "list", growth: 0 },
  { path: "this.#map", growth: 0 },
  { path: "other", growth: 1 },
  { path: "MAX", number: 100 },
  { path: "this.options.max", number: 100 },
  { path: "this.#count", number: 20 },
  { path: "this.users.length", number: 1 },
  { path: "this.jobs.length", number: 0 },
  { path: "bytes", number: 4_000 },
  { path: "helper", callee: 1 },
  { path: "this.computed", getter: 1 },
  { path: "this.options.trims", isTruthy: false },
  { path: "keepsAll", isTruthy: true },
  { path: "reactive", isFacade: true },
  { path: "cursor", number: 19 },
  { path: "NEAR", number: 21 },
  { path: "unlimited", isInfinite: true },
];

/** `@` marks where the stack passes. The holder has 20 entries. */
function codeOf(source, helper = "") {
  const functions = [source.replace("@", ""), helper].map((each, ticket) => ({
    source: each,
    ticket,
    values: VALUES,
  }));
  return { functions, adders: [{ index: 0, at: source.indexOf("@") }], timers: [{ index: 1, site: 7 }] };
}

const sizeLimitOf = (source, helper, holder) =>
  findSizeLimit(codeOf(source, helper), { index: 0, size: 20, perCycle: 3, isList: false, ...holder });

function limitOf(source, helper) {
  const found = sizeLimitOf(source, helper);
  return found?.flaw ?? found?.limit;
}

test.each([
  ["x => { list.@push(x); if (list.length > 100) list.shift() }"],
  ["function(t){list.@push(t),list.length>MAX&&list.shift()}"],
  ["add(x) { if (list.@push(x) > this.options.max) list.shift() }"],
  ["(into, x) => { into.@push(x); while (MAX < into.length) into.shift() }"],
  ["add(x) { const { max: most } = this.options; if (list.@push(x) > most) list.shift() }"],
  ["function(x){var e=this,t=e.options.max;list.@push(x),t<list.length&&list.shift()}"],
  ["x => { box.@append(x); while (box.children.length > MAX) box.firstChild.remove() }"],
  ["x => { box.@append(x); if (box.childElementCount > MAX) box.removeChild(box.children[0]) }"],
  ["x => { sheet.@insertRule(x); if (sheet.cssRules.length > MAX) sheet.deleteRule(0) }"],
  ["x => { if (list.length < MAX) list.@push(x) }"],
  ["(x, given) => { const most = given ? given : MAX; if (list.@push(x) > most) list.shift() }"],
  ["x => { list.@push(x); list = list.length > MAX ? list.slice(-MAX) : list }"],
  ["x => { if (list.length >= MAX) return; list.@push(x) }"],
  [
    "x => { list.@push(x); const excess = list.length - MAX; if (excess <= 0) return; list.splice(0, excess) }",
  ],
  ["x => { list.@push(x); list.splice(0, Math.max(0, list.length - MAX)) }"],
  ["x => { list.@unshift(x); list.splice(MAX) }"],
  ["x => { list.@unshift(x); list.length = Math.min(list.length, MAX) }"],
  ["x => { list = [@...list, x].slice(-MAX) }"],
  ["x => set(previous => [x, @...previous].slice(0, 100))"],
  ["x => set(previous => [@...previous.slice(-MAX), x])"],
  ["s => ({ items: s.items.length >= MAX ? [...s.items.slice(1), x] : [...s.@items, x] })"],
  ["x => { if (get().items.length >= MAX) return; set({ items: [...get().@items, x] }) }"],
  ["x => { if (get().past.length >= MAX) get().past.shift(); set({ past: get().past.@concat(x) }) }"],
  ["old => { const next = [@...old, x]; return next.length > MAX ? next.slice(-MAX) : next }"],
  ["old => { const next = old.@concat(x); set(next.slice(Math.max(0, next.length - MAX))) }"],
  ["old => { const next = old.@slice(); next.push(x); while (next.length > MAX) next.shift(); return next }"],
  ["old => [...old.@slice(+(old.length >= MAX)), x]"],
  ["old => [x, @...old].filter((_, index) => index < MAX)"],
  ["old => [...old.@slice(old.length >= MAX ? 1 : 0), x]"],
  [
    "old => { const next = @new Map(old); next.set(k, x); if (next.size > MAX) next.delete(first); return next }",
  ],
  [
    "old => { const next = { @...old, x }, keys = Object.keys(next); if (keys.length > MAX) delete next[keys[0]] }",
  ],
  ["x => { const isFull = list.length >= MAX; if (isFull) list.shift(); list.@push(x) }"],
  ["x => { if (helper()) list.shift(); list.@push(x) }", "() => list.length >= MAX"],
  [
    "add(x) { if (this.computed) list.shift(); list.@push(x) }",
    "get computed() { return list.length >= MAX }",
  ],
  [
    "add(x) { if (list.@push(x) > this.computed) list.shift() }",
    "get computed() { return this.given ?? MAX }",
  ],
  [
    "add(x) { list.@set(x); if (this.computed > MAX) list.pop() }",
    "get computed(){return Object.keys(list).length}",
  ],
  ["x => { if (list.@push(x) > helper()) list.shift() }", "() => 2 * 50"],
  ["x => { if (list.@push(x) > Math.max(1, MAX)) list.shift() }"],
  ["x => { if (list.@push(x) > Math.min(unlimited, MAX)) list.shift() }"],
  ["x => { if (list.@push(x) > (this.jobs.length || MAX)) list.shift() }"],
  ["x => { list.@push(x); if (list.length % MAX === 0) send(list.splice(0)) }"],
  ["x => { list.@push(x), 0 == list.length % 100 && (list = []) }"],
  ["x => { list.@push(x); if (list.length % MAX === 0) helper() }", "() => { send(list); list.length = 0 }"],
  ["x => { list[next++ % MAX] @= x }"],
  ["x => { list.@push(x); bytes += x.length; while (bytes > 2e4) bytes -= list.shift().length }"],
  [
    "x => { list.@add(x); bytes += x.size; helper() }",
    "() => { for (const x of list) { if (bytes <= 2e4) break; list.delete(x) } }",
  ],
  ["x => { if (list.length + 1 > MAX) list.shift(); list.@push(x) }"],
  [
    "x => { let at = list.length; if (at >= MAX) at--; for (; at > 0; at--) list[at] @= list[at - 1]; list[0] = x }",
  ],
  ["add(k, x) { this.#map.@set(k, x); if (this.size() > this.options.max) this.evict() }"],
  ["x => { list[next] @= x; next = (next + 1) % MAX }"],
  [
    "(key, x) => { list[key] @= x; const keys = Object.keys(list); if (keys.length > MAX) delete list[keys[0]] }",
  ],
  ["x => { list.@push(x); helper(list, 100) }", "(all, most) => { if (all.length > most) all.shift() }"],
  ["x => { list.@push(x); if (list.length >= MAX) helper() }", "() => { send(list); list.length = 0 }"],
  [
    "#put(k, v) { const at = this.#count === MAX ? helper() : this.#count; this.#map.@set(k, at) }",
    "() => this.#map.delete(k)",
  ],
])("%s is bounded", (source, helper) => {
  expect(limitOf(source, helper)).toBe(100);
});

test.each([
  ["it only warns", "x => { list.@push(x); if (list.length > MAX) console.warn('many') }"],
  [
    "a sweep now and then takes only some",
    "x => { list.@add(x); if (list.size % MAX === 0) for (const y of list) if (y.isDone) list.delete(y) }",
  ],
  ["a slice is only shown", "x => { list.@push(x); shown = list.length > MAX ? list.slice(-MAX) : list }"],
  ["another object trims itself", "add(x) { list.@push(x); if (this.size() > MAX) this.shift() }"],
  [
    "the whole copy is stored too",
    "old => { const all = [@...old, x]; return { all, shown: all.slice(-MAX) } }",
  ],
  ["a copy only warns", "s => (s.items.length > MAX && warn(), { items: [...s.@items, x] })"],
  ["another list of the state is tested", "s => (s.other.length > MAX ? s : { items: [...s.@items, x] })"],
  ["a filter goes by the entries", "old => [x, @...old].filter((each) => each < MAX)"],
  [
    "a warning has a callback",
    "x => { if (list.length > MAX) warn(list.map(function (y) { return y.id })); list.@push(x) }",
  ],
  [
    "it throws only in development",
    "x => { if (list.length > MAX) { if (isDev) throw error; warn() } list.@push(x) }",
  ],
  ["a long list is only sorted", "x => { list.@push(x); if (list.length > MAX) list = list.sort() }"],
  ["a long list is only copied", "x => { list.@push(x); if (list.length > MAX) list = [...list] }"],
  ["a mark is inserted", "x => { list.@push(x); if (list.length > MAX) list.splice(50, 0, '…') }"],
  ["a flag only warns", "x => { const isLong = list.length > MAX; if (isLong) warn(); list.@push(x) }"],
  ["it warns, minified", "function(t){list.length>MAX&&warn(),list.@push(t)}"],
  ["another holder is trimmed", "x => { list.@push(x); if (other.length > MAX) other.shift() }"],
  ["the wrong holder is trimmed", "x => { list.@push(x); if (list.length > MAX) other.shift() }"],
  ["it can be removed from", "x => { list.@push(x); return () => list.splice(list.indexOf(x), 1) }"],
  [
    "it is searched",
    "x => { for (let i = list.length - 1; i >= 0; i--) if (list[i] === x) list.splice(i, 1); list.@push(x) }",
  ],
  [
    "it is searched from the end",
    "x => { let at = list.length; if (at > MAX) while (at--) check(list[at]); list.@push(x) }",
  ],
  ["their weight only warns", "x => { list.@push(x); bytes += x.length; if (bytes > 2e4) warn() }"],
  ["their weight is never added up", "x => { list.@push(x); if (bytes > 2e4) list.shift() }"],
  ["the limit is already passed", "x => { list.@push(x); if (list.length === 10) list.shift() }"],
  ["the limit is not set", "x => { list.@push(x); if (list.length > this.max) list.shift() }"],
  [
    "the limit is out of reach",
    "x => { list.@push(x); if (list.length > 2 ** 53 || list.length > 1e12) list.shift() }",
  ],
  ["a slice is only shown", "x => { list = [@...list, x]; show(list.slice(-MAX)) }"],
  ["one entry is spliced out", "x => { list.@push(x); if (x.done) list.splice(50, 1) }"],
  ["it does not parse", "x => { list.@push(x); if (list.length > MAX list.shift() }"],
])("there is no bound where %s", (_, source) => {
  expect(limitOf(source)).toBeUndefined();
});

test.each([
  [
    "(past, x, most) => { const start = past.length > most ? 1 : 0; return [...past.@slice(start), x] }",
    true,
  ],
  ["(past, x, most) => { const isOver = most && most <= size; return past.@slice(isOver ? 1 : 0) }", true],
  ["(past, x, most) => { const isOver = most && most <= size; return past.@slice(+!!isOver) }", true],
  ["(x, o) => { const over = count - o.depth; if (over > 20) all = cut(all, over); all.@append(x) }", true],
  ["(x, most) => { const over = all.length - most; over > 0 && all.splice(0, over); all.@push(x) }", true],
  ["(x, o) => { const over = count - o.depth; if (over > 0) warn(all, over); all.@append(x) }", false],
  ["(x, o) => { const over = count - o.depth; if (over > 0) top = cut(top, over); all.@append(x) }", false],
  ["x => { list = takeRight([@...list, x], MAX) }", true],
  ["x => set(old => R.takeLast(MAX, old.@concat(x)))", true],
  ["x => { list = takeRight([@...list, x], 10) }", false],
  ["x => save([@...list, x], 500)", false],
  ["x => { timer = setTimeout(() => set([@...list, x]), 500) }", false],
  ["(list, from) => list.@slice(+from)", false],
  ["x => [...list.@slice(list.length > this.max ? 1 : 0), x]", false],
  ["(list, x, at) => [...list.@slice(0, at), x, ...list.slice(at)]", false],
])("%s may cut at a limit out of sight: %s", (source, expected) => {
  expect(cutsAtUnreadLimit(codeOf(source), 0, 20)).toBe(expected);
});

test.each([
  ["each entry has a timer", "() => list.delete(key)", true, 5_000],
  [
    "a sweep goes by the clock",
    "() => { for (const [key, at] of list) if (Date.now() - at > 6e4) list.delete(key) }",
    false,
    60_000,
  ],
  [
    "a sweep goes by a new Date",
    "() => { for (const [key, at] of list) if (new Date() - at > 6e4) list.delete(key) }",
    false,
    60_000,
  ],
  ["a timer starts it afresh", "() => { list = [] }", false, 5_000],
  ["a sweep clears it", "() => list.clear()", false, 5_000],
  ["a timer takes all", "() => send(list.splice(0))", false, 5_000],
  ["a timer takes as many as there are", "() => send(list.splice(0, list.length))", false, 5_000],
  ["a timer swaps it for a new one", "() => { send(list); list = new Map() }", false, 5_000],
  ["a loop deletes each", "() => { for (const each of list) send(each), list.delete(each) }", false, 5_000],
  ["a loop deletes some", "() => list.forEach((job) => job.done && list.delete(job))", false, undefined],
  ["a timer takes a few", "() => send(list.splice(0, 3))", false, undefined],
  ["a loop drains it", "() => { while (list.length > 0) send(list.shift()) }", false, 5_000],
  ["a minified loop drains it", "()=>{for(;list.length;)send(list.pop())}", false, 5_000],
  [
    "a loop may stop early",
    "() => { while (list.length) { if (!list[0].done) break; list.shift() } }",
    false,
    undefined,
  ],
  [
    "a sweep waits for a flag",
    "() => { for (const [key, job] of list) if (job.done) list.delete(key) }",
    false,
    undefined,
  ],
  [
    "a sweep's age is infinite",
    "() => { const now = Date.now(); for (const [key, at] of list) if (now - at > unlimited) list.delete(key) }",
    false,
    undefined,
  ],
  [
    "a sweep's other limit is infinite",
    "() => { for (const [key, at] of list) if (Date.now() - at > 6e4 || list.size > unlimited) list.delete(key) }",
    false,
    60_000,
  ],
  [
    "a timer refreshes each entry",
    "() => { list = list.map((x) => ({ ...x, at: Date.now() })) }",
    false,
    undefined,
  ],
  ["a timer drops one known key", "() => { if (Date.now() > due) list.delete('token') }", false, undefined],
  [
    "a timer empties only a variable",
    "() => { let batch = list; send(batch); batch = [] }",
    false,
    undefined,
  ],
  ["the timers empty another holder", "() => other.delete(key)", true, undefined],
])("expiry where %s", (_, callback, multiplies, afterMs) => {
  const code = codeOf("key => list.@set(key, 1)", callback);
  expect(findExpiry(code, { index: 0, isCopied: false }, () => ({ delay: 5_000, multiplies }))?.afterMs).toBe(
    afterMs,
  );
});

test("a sweep that has had its turn and cleared nothing is no expiry", () => {
  const code = codeOf("key => list.@set(key, 1)", "() => { if (isOnline) list.clear() }");
  const expiryIf = (hasFired) =>
    findExpiry(code, { index: 0, isCopied: false }, () => ({ delay: 100, multiplies: false, hasFired }));
  expect([expiryIf(false)?.afterMs, expiryIf(true)]).toEqual([100, undefined]);
});

test("one timer for the entry that is due next is an expiry, if it waits as long as entries last", () => {
  const code = codeOf("key => list.@set(key, Date.now() + 6e4)", "() => { list.delete(oldest); next() }");
  const afterMsIf = (delay) =>
    findExpiry(code, { index: 0, isCopied: false }, () => ({ delay, multiplies: false }))?.afterMs;
  expect([afterMsIf(59_999), afterMsIf(20_000)]).toEqual([60_000, undefined]);
});

const ageOnAdding = (source, measuredMs = 2_000) =>
  findExpiryOnAdding(codeOf(source), 0, measuredMs)?.afterMs;

test.each([
  "x => { const now = Date.now(); while (list.length && now - list[0] > 6e4) list.shift(); list.@push(now) }",
  "x => { const oldest = performance.now() - 6e4; list = list.filter((at) => at > oldest); list.@push(x) }",
  "x => { list.@push(Date.now() + 6e4); let n = 0; while (list[n] <= Date.now()) n++; list.splice(0, n) }",
  "x => { list.@push(x); const n = list.findIndex((at) => at > Date.now() - 6e4); list.splice(0, n) }",
  "k=>{for(const[t,e]of list)e<Date.now()&&list.delete(t);list.@set(k,Date.now()+60*1e3)}",
])("%s sweeps as it adds, unless entries have outlived that age", (source) => {
  expect([ageOnAdding(source), ageOnAdding(source, 90_000)]).toEqual([60_000, undefined]);
});

test.each([
  "k => { if (list.get(k) < Date.now()) list.delete(k); list.@set(k, Date.now() + 6e4) }",
  "x => { list.@push(x); const n = list.findIndex((at) => at > Date.now() - 6e4); list.splice(0, done) }",
  "x => { list.@push(Date.now() + 6e4); show(list.filter((until) => until > Date.now())) }",
  "x => { for (const job of list) if (job.tries > 6e4) list.delete(job); list.@add({ at: Date.now() }) }",
])("%s does not", (source) => {
  expect(ageOnAdding(source)).toBeUndefined();
});

test.each([
  [
    "(state, x) => { kit.@addOne(state, x); if (state.ids.length > MAX) kit.removeOne(state, state.ids[0]) }",
    100,
  ],
  ["add(e,t){for(n.@addOne(e.log,t);100<e.log.ids.length;)n.removeOne(e.log,e.log.ids[0])}", 100],
  ["(state, x) => { if (state.ids.length >= MAX) kit.removeMany(state, old); kit.@addOne(state, x) }", 100],
  ["(state, x) => { kit.@addOne(state, x); if (x.tags.length > MAX) kit.removeOne(state, x.id) }", undefined],
  [
    "(state, x) => { kit.@addOne(state.a, x); if (state.a.ids.length > MAX) kit.removeOne(state.b, 1) }",
    undefined,
  ],
  ["(state, x) => { kit.@addOne(state, x); if (state.ids.length > MAX) kit.updateOne(state, x) }", undefined],
  ["(state, x) => { kit.@addOne(state, x); if (state.ids.length > 5) kit.removeOne(state, 1) }", undefined],
])("a reducer that has a library add, %s, keeps its state to %s", (source, limit) => {
  const limitIf = (isCopied) =>
    findSizeLimit(codeOf(source), { index: 0, size: 20, isList: false, isCopied })?.limit;
  expect([limitIf(true), limitIf(false)]).toEqual([limit, undefined]);
});

const ADDS_TOAST = "x => set(state => ({ toasts: [...state.@toasts, x] }))";
const SETS_TOASTS = "x => setToasts(old => [@...old, x])";

test.each([
  [ADDS_TOAST, "() => set(({ toasts: all }) => ({ toasts: all.filter(each => each !== x) }))", 5_000],
  [ADDS_TOAST, "() => { const kept = get().toasts.slice(1); set({ toasts: kept }) }", 5_000],
  [SETS_TOASTS, "() => setToasts(old => old.filter(each => each !== x))", 5_000],
  [ADDS_TOAST, "() => set(state => ({ alerts: state.alerts.filter(each => each !== x) }))", undefined],
  [ADDS_TOAST, "() => show(get().toasts.filter(each => each.isNew))", undefined],
  [SETS_TOASTS, "() => setAlerts(old => old.filter(each => each !== x))", undefined],
  [
    "x => { log.current = [...log.@current, x] }",
    "() => { box.current = box.current.filter(isNew) }",
    undefined,
  ],
])("what %s copies, beside a timer of %s, expires after %s ms", (source, callback, afterMs) => {
  const timer = { delay: 5_000, multiplies: true };
  expect(findExpiry(codeOf(source, callback), { index: 0, isCopied: true }, () => timer)?.afterMs).toBe(
    afterMs,
  );
});

test("a loop that leaves out what is too old expires what it refills, and not what it adds to", () => {
  const loop =
    "for (const x of all) { if (Date.now() - x.at >= (x.life ?? 6e4)) continue; kept.@set(x.id, x) }";
  expect(ageOnAdding(`all => { const kept = new Map(); ${loop} }`)).toBe(60_000);
  expect(ageOnAdding(`all => { const kept = new Map(old); ${loop} }`)).toBeUndefined();
  expect(ageOnAdding(`all => { ${loop} }`)).toBeUndefined();
});

test("a copy that leaves out what is too old expires", () => {
  const code = codeOf("x => set(old => [...old.@filter(({ at }) => Date.now() - at < 6e4), x])");
  expect(findExpiryOnAdding(code, 0, 1_000)?.afterMs).toBe(60_000);
});

const FIRED = { delay: 1_000, repeats: true, hasFired: true };

test.each([
  ["a sweep that has yet to run", "() => isIdle() && list.pop()", { delay: 30_000 }, 30_000],
  ["a countdown", "() => { if (++tries > 5) { clearInterval(id); list = [] } }", FIRED, 10_000],
  ["no sweep that has run in vain", "() => isIdle() && list.pop()", FIRED, undefined],
  ["no timer that sweeps another holder", "() => other.pop()", { delay: 30_000 }, undefined],
])("time is given to %s", (_, callback, timer, withinMs) => {
  expect(findPendingSweep(codeOf("x => list.@push(x)", callback), 0, () => timer)?.withinMs).toBe(withinMs);
});

test.each([
  ["() => { if (!this.users.length && isIdle) list.delete(this) }", true],
  ["() => { this.users.length || isBusy || list.delete(this) }", true],
  ["() => { 0 === this.users.length && list.delete(this) }", true],
  ["() => { if (this.users.length > 0) return; list.delete(this) }", true],
  ["() => { this.users.length ? again() : list.delete(this) }", true],
  ["() => { if (this.users.length) { if (isBusy) return } list.delete(this) }", undefined],
  ["() => { if (!this.jobs.length) list.delete(this) }", undefined],
  ["() => { if (this.users.length) notify(); list.delete(this) }", undefined],
  ["() => { if (!this.users.length || isOld) list.delete(this) }", undefined],
  ["() => { if (this.users.length) list.delete(this) }", undefined],
])("with one user and no job, an entry's timer %s spares it: %s", (callback, spares) => {
  const timer = { delay: 300_000, multiplies: true };
  const expiry = findExpiry(
    codeOf("x => list.@add(x)", callback),
    { index: 0, isCopied: false },
    () => timer,
  );
  expect([expiry.timers, expiry.sparesEntries]).toEqual([7, spares]);
});

test.each([
  ["x => { if (list.@push(x) > (unlimited ?? MAX)) list.shift() }"],
  ["x => { if (list.@push(x) > Math.max(unlimited, MAX)) list.shift() }"],
  ["x => { if (list.@push(x) > Math.max(unknown, MAX)) list.shift() }"],
  [
    "add(x) { if (list.@push(x) > this.computed) list.shift() }",
    "get computed() { return unlimited || MAX }",
  ],
  [
    "add(x) { if (list.@push(x) > this.computed) list.shift() }",
    "get computed() { return list.length + MAX }",
  ],
  ["add(x) { if (list.@push(x) > this.computed) list.shift() }", "get computed() { return this.computed }"],
  [
    "x => { if (list.@push(x) > helper()) list.shift() }",
    "() => { if (isPaid) return Infinity; return MAX }",
  ],
  ["add(x) { if (this.computed) warn(); list.@push(x) }", "get computed() { return list.length >= MAX }"],
])("%s has no limit that can be worked out: %s", (source, helper) => {
  expect(limitOf(source, helper)).toBeUndefined();
});

/** The holder's shape, a mistake, its fix, what is said of the mistake, and a helper. */
test.each(
  [
    [
      "Array",
      "this.options.trims && list.length > MAX && list.shift()",
      "!this.options.trims && list.length > MAX && list.shift()",
      "while `trims` is off",
    ],
    [
      "Array",
      "if (list.length > MAX && !keepsAll) list.shift()",
      "if (list.length > MAX && keepsAll) list.shift()",
      "while `keepsAll` is on",
    ],
    [
      "Array",
      "if (keepsAll) return; list.splice(MAX)",
      "if (keepsAll && isBusy) return; list.splice(MAX)",
      "`keepsAll`",
    ],
    [
      "Array",
      "keepsAll || helper()",
      "keepsAll || helper(); helper()",
      "`keepsAll`",
      "() => list.splice(MAX)",
    ],
    [
      "Array",
      "keepsAll || list.splice(MAX)",
      "keepsAll || list.splice(MAX); keepsAll = list.length < 50",
      "`keepsAll`",
    ],
    [
      "Array",
      "if (list.size > MAX) list.shift()",
      "if (list.length > MAX) list.shift()",
      "an array is `length`",
    ],
    [
      "Map",
      "if (list.length > MAX) list.clear()",
      "if ([...list].length > MAX) list.clear()",
      "a Map is `size`",
    ],
    [
      "Set",
      "if (Object.keys(list).length > MAX) list.clear()",
      "if (list.size > MAX) list.clear()",
      "a Set is `size`",
    ],
    [
      "Object",
      "if (list.length > MAX) delete list[k]",
      "if (Object.keys(list).length > MAX) delete list[k]",
      "Object.keys",
    ],
    [
      "Map",
      "if (list.size > MAX) delete list[k]",
      "if (list.size > MAX) list.delete(k)",
      "`delete` operator",
    ],
    [
      "Array",
      "if (list.length > MAX) delete list[0]",
      "if (list.length > MAX) delete list[head++]",
      "same slot",
    ],
    [
      "Array",
      "if (list.length > MAX) list.splice(0, MAX - list.length)",
      "list.splice(0, list.length - MAX)",
      "below zero",
    ],
    [
      "Array",
      "helper(list)",
      "helper(list); list.splice(MAX)",
      "local copy",
      "(all) => { if (all.length > MAX) all = all.slice(-MAX) }",
    ],
    [
      "Array",
      "let all = list; all = all.slice(-MAX)",
      "let all = list; all = all.slice(-MAX); list = all",
      "local copy",
    ],
    [
      "Object",
      "const keys = Object.keys(list); if (keys.length > MAX) keys.shift()",
      "const keys = Object.keys(list); if (keys.length > MAX) delete list[keys.shift()]",
      "local copy",
    ],
    ...[
      "list.keys().next()",
      "list.keys()[0]",
      "list.values().next().value",
      "list.entries().next().value",
    ].map((key) => [
      "Map",
      `if (list.size > MAX) { const k = ${key}; list.delete(k) }`,
      "if (list.size > MAX) { const [k] = list.entries().next().value; list.delete(k) }",
      "is no key",
    ]),
    [
      "Set",
      "if (list.size > MAX) list.delete(list.entries().next().value)",
      "if (list.size > MAX) list.delete(list.values().next().value)",
      "is no key",
    ],
  ].map(([shape, mistake, fix, says, helper]) => ({ shape, mistake, fix, says, helper })),
)("the limit of $mistake does not work, unlike that of $fix", ({ shape, mistake, fix, says, helper }) => {
  const [flawed, sound] = [mistake, fix].map((trim) =>
    sizeLimitOf(`add(x) { list.@push(x); ${trim} }`, helper, { shape }),
  );
  expect(flawed).toMatchObject({ limit: 100, flaw: expect.stringContaining(says) });
  expect(sound).toMatchObject({ limit: 100, flaw: undefined });
});

test("a setting that would skip the adding too was different while the action ran", () => {
  expect(limitOf("x => { if (keepsAll) return; list.@push(x); list.splice(MAX) }")).toBe(100);
});

test.each([
  ["list.@push(...batch)", "if (list.length > MAX) list.shift()", "while (list.length > MAX) list.shift()"],
  [
    "list.@push(x, y)",
    "if (list.length > MAX) list.splice(0, 1)",
    "if (list.length > MAX) list.shift(), list.shift()",
  ],
  ["for (const x of batch) list.@add(x)", "list.size > MAX && helper()", "list.size > MAX && list.clear()"],
])("after %s, %s falls behind and %s does not", (add, mistake, fix) => {
  const limitWith = (trim, perCycle) =>
    sizeLimitOf(`() => { ${add}; ${trim} }`, "() => list.delete(oldest)", { perCycle });
  expect(limitWith(mistake, 3).flaw).toContain("removes one entry after adding several");
  for (const sound of [limitWith(fix, 3), limitWith(mistake, 1)])
    expect(sound).toMatchObject({ flaw: undefined });
});

test("one removal keeps up within the loop that adds, and after a search", () => {
  expect(
    limitOf(
      "() => { for (const x of all) if (x.isNew) { list.@push(x); break } if (list.length > MAX) list.shift() }",
    ),
  ).toBe(100);
  expect(limitOf("() => { for (const x of batch) if (list.@push(x) > MAX) list.shift() }")).toBe(100);
});

test.each([
  "list.splice(cursor + 1); list.@push(x); cursor++",
  "list.splice(cursor); list.@push(x); cursor = list.length - 1",
  "const end = cursor + 1; list.splice(end, list.length - end); list.@push(x)",
  "set([...list.@slice(0, cursor + 1), x])",
  "while (list.length - 1 > cursor) list.pop(); list.@push(x); helper()",
])("the cursor of an undo history is no limit, and hides none: %s", (history) => {
  const limitWith = (trim) => limitOf(`x => { ${history}; ${trim} }`, "() => ++cursor");
  expect([limitWith(""), limitWith("if (list.length > MAX) list.shift()")]).toEqual([undefined, 100]);
});

test.each([
  ["list.@unshift(x); list.splice(NEAR)", 21],
  ["set([x, ...list.@slice(0, NEAR - 1)])", 20],
  ["list.@push(x); if (++this.#count > NEAR) list.shift()", 21],
  ["list.@push(x); if (++this.#count > 21) list.shift()", 21],
])("a limit that has nearly been reached is one: %s", (source, limit) => {
  expect(limitOf(`add(x) { ${source} }`)).toBe(limit);
});

test("timers that use the delete operator empty a plain object, and no Map", () => {
  const code = codeOf("key => list.@set(key, 1)", "() => { delete list[key] }");
  const afterMsOf = (shape) =>
    findExpiry(code, { index: 0, shape }, () => ({ delay: 5_000, multiplies: true }))?.afterMs;
  expect([afterMsOf("Object"), afterMsOf("Map")]).toEqual([5_000, undefined]);
});

test.each([
  ["log.@append(row); if (log.children().length > MAX) log.children().first().remove()", true],
  [
    "box.@insertAdjacentHTML(end, row); while (box.querySelectorAll('li').length > MAX) box.firstChild.remove()",
    true,
  ],
  ["if (MAX < this.chart.labels.length) this.chart.labels.shift(); this.chart.@update()", true],
  ["log.@append(row); if (log.children().length > 10) log.children().first().remove()", false],
  ["log.@append(row); if (log.children().length > MAX) log.addClass('long')", false],
  ["log.@append(row); if (tabs.children().length > MAX) tabs.children().first().remove()", false],
  ["this.log.@append(row); if (this.tabs.length > MAX) this.tabs.shift()", false],
  ["if (this.users.length > MAX) this.users.shift(); this.users.@notify()", false],
])("%s may keep it to a window: %s", (source, isCut) => {
  expect(cutsAtUnreadLimit(codeOf(`add(row) { ${source} }`), 0, 20)).toBe(isCut);
});

test("a reactive Set is not taken for the Map that its library keeps it in", () => {
  const source =
    "x => { other.@add(x); if (reactive.size > MAX) reactive.delete(reactive.values().next().value) }";
  expect(sizeLimitOf(source, "", { shape: "Map" })).toMatchObject({ limit: 100, flaw: undefined });
});
