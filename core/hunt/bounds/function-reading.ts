import type { AnyNode } from "acorn";
import {
  asMethodCall,
  contains,
  elementAssignedBy,
  memberName,
  pathOf,
  soleResultOf,
  type Visit,
  visitsOf,
  writtenBy,
} from "../../sources/syntax/function-nodes.ts";
import type { Fact, HolderCode, ReadFunction } from "../deep-protocol.ts";
import { calculate, choose, combine, orDefault, type Value } from "./values.ts";

const ADDING_METHODS = /^(?:push|unshift|set|add|append|appendChild|prepend|insertBefore|insertRule)$/;
const COPYING_METHODS = /^(?:concat|filter|slice|toSpliced)$/;
const SIZES = /^(?:length|size|byteLength|childElementCount)$/;
/** A parent node or a style sheet stands for its lists of children or rules, and for the members of those. */
const PARTS = /^(?:children|childNodes|cssRules|rules|(?:first|last)(?:Element)?Child)$/;
const DEEPEST_CALL = 3;
const DEEPEST_ALIAS = 40;

const trees = new WeakMap<ReadFunction, ReturnType<typeof visitsOf>>();

/** A function is read anew for each rule, caller and use, and parsed once. */
function treeOf(fn: ReadFunction | undefined): ReturnType<typeof visitsOf> {
  const tree = (fn && trees.get(fn)) ?? visitsOf(fn?.source ?? "");
  if (fn) trees.set(fn, tree);
  return tree;
}

/** The variables that a parameter or a declaration makes. */
function namesIn(pattern: AnyNode): string[] {
  if (pattern.type === "AssignmentPattern") return namesIn(pattern.left);
  if (pattern.type === "ObjectPattern")
    return pattern.properties.flatMap((each) => (each.type === "Property" ? namesIn(each.value) : []));
  return pattern.type === "Identifier" ? [pattern.name] : [];
}

/** How a function was reached: the nodes of another that run it. */
interface Caller {
  reading: FunctionReading;
  calls: Visit[];
}

/** One function of the page, parsed, with what its names stood for when the hunt ended. */
export class FunctionReading {
  readonly visits: Visit[];
  /** How the code that adds or copies names the holder, which may be a parameter or `get().list`. */
  readonly receiver: AnyNode | undefined;
  /** The script's text just before it, if it is short and the stack passes through it. */
  readonly lead: string;
  readonly caller: Caller | undefined;
  /** Where the stack that fills the holder passes through it, if it does. */
  readonly #addsAt: number | undefined;
  readonly #code: HolderCode;
  readonly #function: ReadFunction | undefined;
  readonly #holder: number;
  readonly #args: readonly Value[];
  readonly #depth: number;
  readonly #shift: number;
  #locals: Set<string> | undefined;

  constructor(code: HolderCode, index: number, holder: number, caller?: Caller) {
    this.#code = code;
    this.#function = code.functions[index];
    this.#holder = holder;
    this.caller = caller;
    const first = caller?.calls[0]?.node;
    this.#args =
      caller && first?.type === "CallExpression"
        ? first.arguments.map((each) => caller.reading.valueOf(each))
        : [];
    this.#depth = caller ? caller.reading.#depth + 1 : 0;
    ({ visits: this.visits, shift: this.#shift } = treeOf(this.#function));
    const { at, lead = "" } = code.adders.find((adder) => adder.index === index) ?? {};
    this.lead = lead;
    this.#addsAt = at === undefined ? undefined : at + this.#shift;
    this.receiver = code.adders[0]?.index === index ? this.#findReceiver() : undefined;
  }

  /** The function, and its text from a node on, by which that node is found in the script. */
  locate({ start }: AnyNode): { ticket: number; text: string } {
    const { ticket = 0, source = "" } = this.#function ?? {};
    return { ticket, text: source.slice(start - this.#shift, start - this.#shift + 60) };
  }

  /** Whether the stack that fills the holder passes through this code. */
  addsWithin(span: { start: number; end: number }): boolean {
    return contains(span, this.#addsAt ?? -1);
  }

  within({ start, end }: { start: number; end: number }): Visit[] {
    return this.visits.filter(({ node }) => node.start >= start && node.end <= end);
  }

  /** The readings of the functions that these nodes call or get, each with the arguments of its first call. */
  callees(visits: readonly Visit[] = this.visits): FunctionReading[] {
    const callsOf = new Map<number, Visit[]>();
    for (const visit of visits) {
      const callee = this.#functionRunBy(visit.node);
      if (callee !== undefined) callsOf.set(callee, [...(callsOf.get(callee) ?? []), visit]);
    }
    return Array.from(
      callsOf,
      ([index, calls]) => new FunctionReading(this.#code, index, this.#holder, { reading: this, calls }),
    );
  }

  /** Itself, and all that it calls. */
  withCallees(): FunctionReading[] {
    return [this, ...this.callees().flatMap((callee) => callee.withCallees())];
  }

  /** Itself, and the functions on the stack that fills the holder. */
  withAdders(): FunctionReading[] {
    return [
      this,
      ...this.#code.adders.map(({ index }) => new FunctionReading(this.#code, index, this.#holder)),
    ];
  }

  /** Whether any function that was read for the holder sets a variable or a property of this name. */
  isWritten(use: AnyNode): boolean {
    const name = this.#fullPath(use)?.split(".").at(-1);
    return (
      !!name &&
      this.#code.functions.some((_, index) =>
        new FunctionReading(this.#code, index, this.#holder).#writes(name),
      )
    );
  }

  /** What the page had under this very name, where `valueOf` also infers. */
  factOf(node: AnyNode | undefined): Fact | undefined {
    return this.#fact(this.#fullPath(node));
  }

  /** What a local variable was last set to before it is used. */
  definitionOf(use: AnyNode): AnyNode | undefined {
    if (use.type !== "Identifier" || !this.#isLocal(use.name)) return undefined;
    const names = (node: AnyNode): boolean => node.type === "Identifier" && node.name === use.name;
    for (const { node } of this.visits.filter(({ node }) => node.end <= use.start).reverse()) {
      if (node.type === "VariableDeclarator" && names(node.id) && node.init) return node.init;
      if (node.type === "AssignmentPattern" && names(node.left)) return node.right;
      if (node.type === "AssignmentExpression" && node.operator === "=" && names(node.left))
        return node.right;
    }
    return undefined;
  }

  /** What a caller gave for it is gone by the time that the function is read. */
  isParameter(use: AnyNode): boolean {
    return use.type === "Identifier" && this.#isLocal(use.name) && !this.definitionOf(use);
  }

  valueOf(node: AnyNode | undefined, depth = 0): Value {
    if (!node || depth > DEEPEST_ALIAS) return {};
    const of = (inner: AnyNode | undefined): Value => this.valueOf(inner, depth + 1);
    const path = pathOf(node);
    if (this.receiver && this.#textOf(node) === this.#textOf(this.receiver)) return { holder: this.#holder };
    switch (node.type) {
      case "Literal":
        return typeof node.value === "number" ? { number: node.value } : {};
      case "Identifier":
        if (!this.#isLocal(node.name)) return this.#factAt(path);
        return this.#argumentNamed(node.name) ?? this.#destructured(node.name) ?? of(this.definitionOf(node));
      case "MemberExpression": {
        const name = memberName(node);
        const isPart = name === undefined ? PARTS.test(memberName(node.object) ?? "") : PARTS.test(name);
        const { holder } = isPart || SIZES.test(name ?? "") ? of(node.object) : ({} as Value);
        if (holder !== undefined) return isPart ? { holder } : { sizeOf: holder, offset: 0 };
        return this.#resultOf(node) ?? this.#factAt(this.#fullPath(node));
      }
      case "ThisExpression":
      case "Super":
        return this.#factAt(path);
      case "ChainExpression":
        return of(node.expression);
      case "ConditionalExpression":
        return orDefault(of(node.consequent), () => of(node.alternate));
      case "UpdateExpression":
      case "SpreadElement":
        return of(node.argument);
      case "AssignmentExpression":
        return of(node.operator === "=" && of(node.left).holder === undefined ? node.right : node.left);
      case "UnaryExpression": {
        const { number } = node.operator === "-" ? of(node.argument) : ({} as Value);
        return number === undefined ? {} : { number: -number };
      }
      case "LogicalExpression":
        return choose(node.operator, of(node.left), () => of(node.right));
      case "BinaryExpression":
        return combine(node.operator, of(node.left), of(node.right));
      case "ArrayExpression": {
        const spread = node.elements.filter((each) => each?.type === "SpreadElement");
        if (spread.length > 0 && this.addsWithin(node)) return { holder: this.#holder };
        return spread.map((each) => of(each ?? undefined)).find(({ holder }) => holder !== undefined) ?? {};
      }
      case "ObjectExpression":
        return node.properties.some(({ type }) => type === "SpreadElement")
          ? this.#holderIfCopiedBy(node)
          : {};
      case "NewExpression":
        return /^(?:Map|Set)$/.test(pathOf(node.callee) ?? "") ? this.#holderIfCopiedBy(node) : {};
      case "CallExpression":
        return this.#resultOf(node) ?? this.#valueOfCall(node, of);
      default:
        return {};
    }
  }

  #writes(name: string): boolean {
    return this.visits.some(({ node }) => {
      const target = writtenBy(node);
      return target?.type === "Identifier"
        ? target.name === name && !this.#isLocal(name)
        : !!target && memberName(target) === name;
    });
  }

  #functionRunBy(node: AnyNode): number | undefined {
    if (this.#depth >= DEEPEST_CALL) return undefined;
    if (node.type === "CallExpression") return this.valueOf(node.callee).callee;
    return node.type === "MemberExpression" ? this.factOf(node)?.getter : undefined;
  }

  /** A getter, or a call without arguments, stands for its expression if it has nothing else. */
  #resultOf(node: AnyNode): Value | undefined {
    const index = "arguments" in node && node.arguments.length > 0 ? undefined : this.#functionRunBy(node);
    if (index === undefined) return undefined;
    const callee = new FunctionReading(this.#code, index, this.#holder, { reading: this, calls: [] });
    const result = soleResultOf(callee.#outermost());
    return result && callee.valueOf(result);
  }

  #holderIfCopiedBy(node: AnyNode): Value {
    return this.addsWithin(node) ? { holder: this.#holder } : {};
  }

  #valueOfCall(node: AnyNode, of: (inner: AnyNode | undefined) => Value): Value {
    const call = asMethodCall(node);
    if (!call) return {};
    const { receiver, method, args } = call;
    if (pathOf(receiver) === "Object") return /^(?:keys|values|entries)$/.test(method) ? of(args[0]) : {};
    if (pathOf(receiver) === "Math") return calculate(method, args.map(of));
    if (COPYING_METHODS.test(method) && this.addsWithin(node)) return { holder: this.#holder };
    const { holder } = of(receiver);
    if (holder === undefined) return {};
    if (method === "push" || method === "unshift") return { sizeOf: holder, offset: 0 };
    return method === "concat" || method === "set" || method === "add" ? { holder } : {};
  }

  /** The path of a member, through local names for its owner: `this.max` for `self.max`. */
  #fullPath(node: AnyNode | undefined): string | undefined {
    if (node?.type === "Identifier" && this.#isLocal(node.name))
      return this.#fullPath(this.definitionOf(node));
    if (node?.type !== "MemberExpression") return node && pathOf(node);
    const [owner, name] = [this.#fullPath(node.object), memberName(node)];
    return owner && name && `${owner}.${name}`;
  }

  #destructured(name: string): Value | undefined {
    for (const { node } of this.visits) {
      if (node.type !== "VariableDeclarator" || node.id.type !== "ObjectPattern") continue;
      const property = node.id.properties.find(
        (each) => each.type === "Property" && namesIn(each.value).includes(name),
      );
      if (property?.type === "Property")
        return this.#factAt(`${this.#fullPath(node.init ?? undefined)}.${pathOf(property.key)}`);
    }
    return undefined;
  }

  #fact(path: string | undefined): Fact | undefined {
    return this.#function?.values.find((fact) => fact.path === path);
  }

  #factAt(path: string | undefined): Value {
    const { number, isInfinite, growth, isFacade, callee } = this.#fact(path) ?? {};
    if (isInfinite) return { isInfinite };
    if (growth !== undefined) return { holder: growth };
    if (isFacade) return { holder: this.#holder };
    if (number !== undefined) return { number, isNamed: true };
    return callee === undefined ? {} : { callee };
  }

  #isLocal(name: string | undefined): boolean {
    this.#locals ??= new Set(
      this.visits.flatMap(({ node }) => {
        const declared = node.type === "VariableDeclarator" ? [node.id] : "params" in node ? node.params : [];
        return declared.flatMap(namesIn);
      }),
    );
    return name !== undefined && this.#locals.has(name);
  }

  /** Visits end with the outermost nodes, so the last function is the one that is being read. */
  #outermost(): AnyNode | undefined {
    return this.visits.findLast(({ node }) => "params" in node)?.node;
  }

  #argumentNamed(name: string): Value | undefined {
    const outermost = this.#outermost();
    const params = outermost && "params" in outermost ? outermost.params : [];
    return this.#args[
      params.findIndex((each) => each.type !== "ObjectPattern" && namesIn(each).includes(name))
    ];
  }

  #textOf(node: AnyNode): string {
    return (
      pathOf(node) ?? this.#function?.source.slice(node.start - this.#shift, node.end - this.#shift) ?? ""
    );
  }

  /** Visits start with the innermost nodes. */
  #findReceiver(): AnyNode | undefined {
    for (const { node } of this.visits.filter(({ node }) => this.addsWithin(node))) {
      const call = asMethodCall(node);
      if (call)
        return ADDING_METHODS.test(call.method) || COPYING_METHODS.test(call.method)
          ? call.receiver
          : undefined;
      if (node.type === "ArrayExpression") {
        const spreads = node.elements.filter((each) => each?.type === "SpreadElement");
        return (spreads.find((each) => this.addsWithin(each)) ?? spreads[0])?.argument;
      }
      if (node.type === "AssignmentExpression") return elementAssignedBy(node)?.object;
    }
    return undefined;
  }
}
