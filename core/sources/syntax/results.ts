import type { AnyNode } from "acorn";
import { pathOf, type Visit } from "./function-nodes.ts";

/* What a function answers with, and what becomes of a call's result. */

export function isFunction(node: AnyNode): node is AnyNode & { params: unknown[] } {
  return "params" in node;
}

/** The last of `a(), b(), result`, as a minifier writes it. */
function resultOf(node: AnyNode | null | undefined): AnyNode | undefined {
  return (node?.type === "SequenceExpression" ? node.expressions.at(-1) : node) ?? undefined;
}

/** What the outermost function of `visits` returns. A variable of its own is followed to its first value. */
export function returnedValues(visits: readonly Visit[]): AnyNode[] {
  const own = visits.filter(({ parents }) => parents.filter(isFunction).length === 1);
  const named = (name: string): AnyNode | undefined =>
    own.flatMap(({ node }) => {
      if (node.type === "FunctionDeclaration" && node.id?.name === name) return node;
      return node.type === "VariableDeclarator" && pathOf(node.id) === name ? (node.init ?? []) : [];
    })[0];
  return own.flatMap(({ node, parents: [parent] }) => {
    const isBody = parent?.type === "ArrowFunctionExpression" && parent.body === node;
    const result = resultOf(node.type === "ReturnStatement" ? node.argument : isBody ? node : undefined);
    return (result?.type === "Identifier" ? named(result.name) : result) ?? [];
  });
}

export function isDropped({ node, parents: [parent, ...above] }: Visit): boolean {
  if (!parent) return false;
  if (parent.type === "SequenceExpression" && resultOf(parent) !== node) return true;
  const passesItOn =
    /^(?:Sequence|Chain|Await)Expression$/.test(parent.type) ||
    (parent.type === "LogicalExpression" && parent.right === node);
  return passesItOn ? isDropped({ node: parent, parents: above }) : parent.type === "ExpressionStatement";
}
