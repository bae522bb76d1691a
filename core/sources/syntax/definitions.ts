import type { Span } from "../inline-scripts.ts";
import { isName } from "../naming/tokens.ts";
import type { Level, Node, Outline } from "./outline.ts";

/** A function, method or class, from its first word to the end of its body. */
export interface Definition extends Span {
  kind: "function" | "arrow" | "method" | "class";
  /** The name written in it. */
  name: Node | undefined;
  /** Its brackets, or an arrow's one bare parameter. */
  parameters: Node | undefined;
}

/** Words that are followed by `(…) {…}` without being a function. */
export const CONTROL = /^(?:if|for|while|switch|catch|with|await)$/;
/** An arrow's expression ends at these. Those that begin a statement stand in for an omitted semicolon. */
const EXPRESSION_END = /^(?:[,;]|const|let|var|if|for|while|switch|try|return|export|import|else|case)$/;
/** How many nodes an expression or a class's head is followed for. */
const REACH = 200;

function textAt(nodes: readonly Node[], index: number): string {
  return nodes[index]?.text ?? "";
}

/** Whether a node is one of some keywords, and not a property of that name. */
export function isKeyword(nodes: readonly Node[], index: number, keywords: RegExp): boolean {
  return keywords.test(textAt(nodes, index)) && !textAt(nodes, index - 1).endsWith(".");
}

function startWithAsync(nodes: readonly Node[], first: number): number {
  return (nodes[textAt(nodes, first - 1) === "async" ? first - 1 : first] as Node).start;
}

function arrowAt(nodes: readonly Node[], parameters: number): Definition {
  let last = Math.min(parameters + 2, nodes.length - 1);
  const limit = textAt(nodes, last) === "{" ? last : Math.min(parameters + REACH, nodes.length - 1);
  while (last < limit && !isKeyword(nodes, last + 1, EXPRESSION_END)) last++;
  const start = startWithAsync(nodes, parameters);
  return {
    kind: "arrow",
    name: undefined,
    parameters: nodes[parameters],
    start,
    end: (nodes[last] as Node).end,
  };
}

/** The function or method whose parameters are at an index. */
function functionAt(nodes: readonly Node[], index: number): Definition | null {
  if (nodes[index] && textAt(nodes, index + 1) === "=>") return arrowAt(nodes, index);
  const head = nodes[index - 1];
  const body = nodes[index + 1];
  if (!head || textAt(nodes, index) !== "(" || body?.text !== "{") return null;
  if (CONTROL.test(head.text) && textAt(nodes, index - 2) !== "static") return null;
  const name = head.text !== "function" && isName(head.text) ? head : undefined;
  let first = name ? index - 2 : index - 1;
  if (textAt(nodes, first) === "*") first--;
  const common = { name, parameters: nodes[index], end: body.end };
  if (textAt(nodes, first) === "function")
    return { ...common, kind: "function", start: startWithAsync(nodes, first) };
  // `class extends mixin(Base) {…}`
  while (textAt(nodes, first) === ".") first -= 2;
  return textAt(nodes, first) === "extends" ? null : { ...common, kind: "method", start: head.start };
}

/** The class whose keyword is at an index. */
function classAt(nodes: readonly Node[], index: number): Definition | null {
  const next = nodes[index + 1];
  if (!isKeyword(nodes, index, /^class$/) || !next || !(next.text === "{" || isName(next.text))) return null;
  const body = nodes.slice(index, index + REACH).find(({ text }) => text === "{");
  const name = next === body || next.text === "extends" ? undefined : next;
  const { start } = nodes[index] as Node;
  return body ? { kind: "class", name, parameters: undefined, start, end: body.end } : null;
}

/** Those of one level that have the offset in their body or parameters, innermost first. */
export function definitionsAt({ nodes, index }: Level, offset: number): Definition[] {
  const found: (Definition | null)[] = [];
  for (let at = index; at >= Math.max(0, index - REACH) && !isKeyword(nodes, at, EXPRESSION_END); at--) {
    found.push(functionAt(nodes, at) ?? classAt(nodes, at));
  }
  return found
    .filter((each) => each !== null)
    .filter(({ parameters, start, end }) => (parameters?.start ?? start) < offset && offset < end);
}

/** Innermost first. */
export function definitionsAround(outline: Outline, offset: number): Definition[] {
  return outline.levelsAround(offset).flatMap((level) => definitionsAt(level, offset));
}

/** V8 places a function at its parameters or at `async`, and a class at its keyword or its constructor. */
export function definitionStartingAt(outline: Outline, offset: number): Definition | null {
  const [{ nodes, index } = { nodes: [], index: -1 }] = outline.levelsAround(offset);
  const definitions = [0, 1, 2, 3, 4].map((ahead) => functionAt(nodes, index + ahead));
  return classAt(nodes, index) ?? definitions.find((each) => each && each.start <= offset) ?? null;
}
