import { type AnyNode, type MemberExpression, parse } from "acorn";
import { fullAncestor } from "acorn-walk";

/* One function of the page as a syntax tree. */

/** A node, with its parents, the nearest first. */
export interface Visit {
  node: AnyNode;
  parents: AnyNode[];
}

/** A function's source is an expression, a method or a private method. */
const WRAPPERS = [
  ["(", ")"],
  ["({", "})"],
  ["(class{", "})"],
] as const;
const OPTIONS = {
  ecmaVersion: "latest",
  checkPrivateFields: false,
  allowSuperOutsideMethod: true,
  allowImportExportEverywhere: true,
} as const;

/** Innermost first, and none if it cannot be parsed. A node's offsets are those in `source`, plus `shift`. */
export function visitsOf(source: string): { visits: Visit[]; shift: number } {
  for (const [before, after] of WRAPPERS) {
    try {
      const visits: Visit[] = [];
      fullAncestor(parse(before + source + after, OPTIONS), (node, _, ancestors) => {
        visits.push({ node: node as AnyNode, parents: ancestors.slice(0, -1).reverse() as AnyNode[] });
      });
      return { visits, shift: before.length };
    } catch {
      // The next wrapper may fit.
    }
  }
  return { visits: [], shift: 0 };
}

/** `push` for `list.push`; undefined for `list[key]`. */
export function memberName(node: AnyNode): string | undefined {
  if (node.type !== "MemberExpression" || node.computed) return undefined;
  if (node.property.type === "PrivateIdentifier") return `#${node.property.name}`;
  return node.property.type === "Identifier" ? node.property.name : undefined;
}

export function pathOf(node: AnyNode): string | undefined {
  if (node.type === "Identifier") return node.name;
  if (node.type === "ThisExpression" || node.type === "Super") return "this";
  if (node.type === "ChainExpression") return pathOf(node.expression);
  const name = memberName(node);
  const owner = name !== undefined && node.type === "MemberExpression" && pathOf(node.object);
  return owner ? `${owner}.${name}` : undefined;
}

/** `receiver.method(...args)` */
export function asMethodCall(
  node: AnyNode,
): { receiver: AnyNode; method: string; args: AnyNode[] } | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const method = memberName(node.callee);
  return method === undefined ? undefined : { receiver: node.callee.object, method, args: node.arguments };
}

/** `x` for `() => x`, or for a function that is only `return x` */
export function soleResultOf(fn: AnyNode | undefined): AnyNode | undefined {
  if (!fn || !("params" in fn)) return undefined;
  if (fn.body.type !== "BlockStatement") return fn.body;
  const [first] = fn.body.body;
  return (first?.type === "ReturnStatement" && first.argument) || undefined;
}

export function isLoop(node: AnyNode): boolean {
  return /^(?:While|For|ForOf|ForIn)Statement$/.test(node.type) || asMethodCall(node)?.method === "forEach";
}

/** `list[key]` for `list[key] = value` */
export function elementAssignedBy(node: AnyNode): MemberExpression | undefined {
  const target = node.type === "AssignmentExpression" ? node.left : undefined;
  return target?.type === "MemberExpression" && target.computed ? target : undefined;
}

/** `count` for `count = 1`, `count++` or `let count` */
export function writtenBy(node: AnyNode): AnyNode | undefined {
  if (node.type === "VariableDeclarator") return node.id;
  if (node.type === "UpdateExpression") return node.argument;
  return node.type === "AssignmentExpression" ? node.left : undefined;
}

export function contains(outer: { start: number; end: number }, offset: number): boolean {
  return outer.start <= offset && offset < outer.end;
}
