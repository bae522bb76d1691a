import type { Fact, HolderCode, ReadFunction } from "../../../core/hunt/deep-protocol.ts";
import { CODE_LIMITS } from "../../../core/hunt/limits.ts";
import { MAX_TEXT_CHARACTERS } from "../../../core/protocol/wire.ts";
import { isObject, root } from "../../base/intrinsics.ts";
import { matches } from "../../base/patterns.ts";
import type { Scan } from "../growth/detector.ts";
import type { Work } from "../hidden-slots.ts";
import { behindProxies, List, listWith, probe, SafeMap, SafeSet } from "../probe-toolkit.ts";
import { forEachReference } from "../references.ts";
import { isNativeSource, ownValue, sourceOf } from "../reflection.ts";
import type { AddingFunction } from "./adding-functions.ts";
import { lacks, lookUpMember, lookUpVariable, type Resolved } from "./look-up.ts";
import { possibleThisOf } from "./timer-this.ts";

/** A timer's callback, and the id of its `ResourceSite`. */
export interface TimerCallback {
  callback: object;
  site: number;
}

/** What all holders of a conclusion share. */
export interface CodeContext {
  scan: Scan;
  /** The position in the conclusion of each holder that grows. */
  growths: SafeMap<unknown, number>;
  timers: List<TimerCallback>;
  ticketOf(fn: object): number;
}

/** Where a function uses a name: up to `end` in its source. */
interface Use {
  source: string;
  end: number;
  selves: List<object>;
  depth: number;
  note(fact: Fact): void;
}

/** A getter, or a function that is given nothing, whose one expression may be a size or a limit. */
interface Formula {
  fn: object;
  selves: List<object>;
  depth: number;
  /** Lists it among the values of the function that uses it. */
  noteAs(index: number): void;
}

/** A name, or a further member with its dot. A comment's full stop and a spread lead to no member. */
const NAME_OR_MEMBER = /(\??(?<!\.)\.)?(#?[A-Za-z_$][\w$]*)\s*/g;
/** Only a function that counts, removes or hands on can be part of a bound. */
const WORTH_READING =
  /length|size|count|delete|shift|splice|pop|slice|clear|filter|evict|trim|prune|remove|flush|expire|revoke|close|terminate|disconnect|cancel/i;
/** So can a short one that starts a holder afresh or reads the clock. Many long ones do that in passing. */
const RESETS_OR_TIMES = /\.now\(|=\s*(?:\[\]|\{\}|Object\.create|new (?:Map|Set))/;
const SHORT_SOURCE = 200;
const ONLY_RETURNS = /^[^{]*\{\s*return\b[^;{}]*;?\s*\}$|^\(\)\s*=>[^{]*$/;
const ADDING_METHOD = /^(?:push|unshift|set|add)$/;
const DEEPEST_CALL = 3;

function isWorthReading(source: string): boolean {
  return !!(
    matches(WORTH_READING, source) ||
    (source.length <= SHORT_SOURCE && matches(RESETS_OR_TIMES, source))
  );
}

function isFormula(fn: object): boolean {
  const source = sourceOf(fn);
  return source.length <= SHORT_SOURCE && !!matches(ONLY_RETURNS, source);
}

/** Reads the functions around one holder, and looks up what their names stand for. `core` judges them. */
class CodeReader {
  readonly functions = new List<ReadFunction>();
  readonly #read = new List<object>();
  /** The functions that have been read again, with the `this` that a caller gives them. */
  readonly #corrected = new SafeSet<object>();
  readonly #formulas = new List<Formula>();
  /** By function and position: the names, behind a getter or a Proxy, that an adding method is called on. */
  readonly #facades = new SafeMap<string, string>();
  readonly #owners: List<object>;
  readonly #context: CodeContext;

  constructor(owners: List<object>, context: CodeContext) {
    this.#owners = owners;
    this.#context = context;
  }

  /** `selves` are the objects that `this` may be, the likeliest first. Answers with a position in `functions`. */
  *read(fn: object, selves: List<object>, depth = 0): Work<number | undefined> {
    const known = this.#read.indexOf(fn);
    if (known >= 0) return known;
    const source = sourceOf(fn);
    if (
      this.#read.length >= CODE_LIMITS.functions ||
      source.length > CODE_LIMITS.characters ||
      isNativeSource(source)
    )
      return undefined;
    return yield* this.#add(fn, selves, depth);
  }

  /** Where the stack passes through `state.list.push(x)`, that reactive list stands for the library's own holder. */
  noteFacade(index: number, at: number): void {
    const path = this.#facades.get(`${index} ${at}`);
    const { values } = this.functions[index] as ReadFunction;
    if (path && path.length <= MAX_TEXT_CHARACTERS && values.length < CODE_LIMITS.values)
      values.push({ path, isFacade: true });
  }

  /** Call it last: they have room of their own, since a function can use any number of them. */
  *readFormulas(): Work {
    // A formula may list further ones.
    for (let next = 0; next < this.#formulas.length && next < CODE_LIMITS.formulas; next++) {
      const { fn, selves, depth, noteAs } = this.#formulas[next] as Formula;
      noteAs(yield* this.#add(fn, selves, depth));
    }
  }

  *#add(fn: object, selves: List<object>, depth: number): Work<number> {
    yield* this.#context.scan.opener.open(listWith(fn));
    return yield* this.#lookUpNames(this.#read.push(fn) - 1, selves, depth);
  }

  /** The path to a holder may pass its owner by. Then only a caller shows what `this` is. */
  *#readMethod(fn: object, owner: object, depth: number): Work<number | undefined> {
    const wasMisread =
      this.#read.includes(fn) &&
      !this.#corrected.has(fn) &&
      !this.#owners.includes(owner) &&
      refersTo(owner, this.#owners.slice(0, 1));
    if (!wasMisread) return yield* this.read(fn, listWith(owner), depth);
    this.#corrected.add(fn);
    return yield* this.#lookUpNames(this.#read.indexOf(fn), listWith(owner), 0);
  }

  *#lookUpNames(index: number, selves: List<object>, depth: number): Work<number> {
    const { scan } = this.#context;
    const fn = this.#read[index] as object;
    const source = sourceOf(fn);
    const values = new List<Fact>();
    const note = (fact: Fact): void => {
      if (fact.path.length <= MAX_TEXT_CHARACTERS && values.length < CODE_LIMITS.values) values.push(fact);
    };
    const names = new SafeSet<string>();
    const lacked = new SafeSet<string>();
    const found = new SafeMap<string, unknown>();
    let path = "";
    let resolved: Resolved | undefined;
    for (let end = 0; found.size < CODE_LIMITS.values; ) {
      NAME_OR_MEMBER.lastIndex = end;
      const match = matches(NAME_OR_MEMBER, source);
      if (!match) break;
      const name = match[2] as string;
      const before = match[1] && match.index === end ? resolved : undefined;
      names.add(name);
      if (!match[1]) resolved = lookUpVariable(fn, name, scan);
      else if (match.index > end) resolved = undefined;
      else resolved = yield* lookUpMember(path === "this" ? selves : listWith(resolved?.value), name, scan);
      // Without the method, the receiver was computed by a getter or unwrapped by a Proxy, as Vue's refs are.
      if (before && matches(ADDING_METHOD, name) && (before.isProxied || !resolved))
        this.#facades.set(`${index} ${end + (match[1] as string).length}`, path);
      path = match[1] ? `${path}.${name}` : name;
      end = match.index + (match[0] as string).length;
      if (!resolved && lacks(before?.value, name)) lacked.add(path);
      if (!resolved || found.has(path)) continue;
      found.set(path, resolved.value);
      if (depth < DEEPEST_CALL) yield* this.#follow(path, resolved, { source, end, selves, depth, note });
    }
    yield* this.#addDestructured(found, names, selves);
    found.forEach((value, at) => {
      const growth = this.#context.growths.get(value);
      if (growth !== undefined) note({ path: at, growth });
      else if (value === Infinity) note({ path: at, isInfinite: true });
      else if (typeof value === "number" && value - value === 0) note({ path: at, number: value });
    });
    // Last, since they are the least needed.
    found.forEach((value, at) => {
      if (typeof value === "boolean" || value === null) note({ path: at, isTruthy: !!value });
    });
    for (const at of lacked) note({ path: at, isTruthy: false });
    this.functions[index] = { source, ticket: this.#context.ticketOf(fn), values };
    return index;
  }

  /** Reads the function that a name runs, if that can be part of a bound. */
  *#follow(path: string, { value, getter, owner }: Resolved, use: Use): Work {
    const { source, end, note } = use;
    const selves = owner ? listWith(owner) : use.selves;
    const depth = use.depth + 1;
    if (getter && isFormula(getter))
      this.#formulas.push({ fn: getter, selves, depth, noteAs: (index) => note({ path, getter: index }) });
    if (typeof value !== "function" || source[end] !== "(") return;
    const noteAs = (callee: number | undefined): void => {
      if (callee !== undefined) note({ path, callee });
    };
    if (this.#read.includes(value) || isWorthReading(sourceOf(value)))
      noteAs(yield* owner ? this.#readMethod(value, owner, depth) : this.read(value, selves, depth));
    else if (source[end + 1] === ")" && isFormula(value))
      this.#formulas.push({ fn: value, selves, depth, noteAs });
  }

  /** A bound function has no source, and is read as its target. */
  *readCallback(fn: object, selves: List<object>): Work<number | undefined> {
    const { opener } = this.#context.scan;
    if (!isNativeSource(sourceOf(fn))) return yield* this.read(fn, selves);
    yield* opener.open(listWith(fn));
    const fields = opener.internalsOf(fn)?.fields;
    const [target, self] = [fields?.get("[[TargetFunction]]"), fields?.get("[[BoundThis]]")];
    return target && !probe.isProxy(target) ? yield* this.read(target, listWith(self)) : undefined;
  }

  /** `const { max } = this.options` spells no path, so each object's properties that the source names are added. */
  *#addDestructured(found: SafeMap<string, unknown>, names: SafeSet<string>, selves: List<object>): Work {
    const owners = selves.map((value) => ({ path: "this", value }));
    found.forEach((value, path) => {
      if (typeof value === "object" && value && value !== root) owners.push({ path, value });
    });
    yield* this.#context.scan.heap.vet(owners.map(({ value }) => value));
    for (const { path, value } of owners.filter((each) => !probe.isProxy(each.value))) {
      for (const name of names) {
        const member = found.has(`${path}.${name}`) ? undefined : ownValue(value, name);
        if (member !== undefined)
          found.set(`${path}.${name}`, isObject(member) ? behindProxies(member) : member);
      }
    }
  }
}

function refersTo(from: object, wanted: List<object>): boolean {
  let found = false;
  forEachReference(from, "Object", (to) => {
    found ||= wanted.includes(to);
  });
  return found;
}

/** Of one function's closures, the one that has a variable on the holder's path, such as one cache among several. */
function closureFor(
  { closures }: AddingFunction,
  owners: List<object>,
  { opener }: Scan,
): object | undefined {
  const hasOwner = (closure: object): unknown =>
    opener
      .internalsOf(closure)
      ?.scopes.some((scope) => !opener.isShared(scope) && refersTo(scope.variables, owners));
  return closures.find(hasOwner) ?? closures[0];
}

/** `owners` are the holder and the objects on its path, the nearest first. An `entry` may have a timer of its own. */
export function* readHolderCode(
  adding: List<AddingFunction>,
  owners: List<object>,
  entry: object | undefined,
  context: CodeContext,
): Work<HolderCode> {
  const reader = new CodeReader(owners, context);
  const adders = new List<HolderCode["adders"][number]>();
  const timers = new List<HolderCode["timers"][number]>();
  for (const each of adding) {
    const closure = closureFor(each, owners, context.scan);
    const index = closure && (yield* reader.read(closure, owners));
    if (index === undefined) continue;
    adders.push({ index, at: each.at, lead: each.lead ?? "" });
    reader.noteFacade(index, each.at);
  }
  const closures = adding.flatMap((each) => each.closures.slice(0, 1));
  const selves = owners.concat(listWith(entry));
  yield* context.scan.heap.vet(selves);
  for (const { callback, site } of context.timers) {
    const index = yield* reader.readCallback(callback, possibleThisOf(callback, selves, closures));
    if (index !== undefined) timers.push({ index, site });
  }
  yield* reader.readFormulas();
  return { functions: reader.functions, adders, timers };
}
