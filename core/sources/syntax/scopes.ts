import { isName } from "../naming/tokens.ts";
import type { ScopeHint } from "../positions.ts";
import { CONTROL, definitionsAt, isKeyword } from "./definitions.ts";
import type { Level, Node, Outline } from "./outline.ts";

/** A declaration ends at these, with or without a semicolon. */
const STATEMENT = /^(?:;|const|let|var|if|for|while|switch|try|return|export|import|else|case)$/;
/** After these, `function` and `class` begin an expression, whose name only its own body sees. */
const BEFORE_EXPRESSION = /^(?:return|new|void|typeof|await|yield|extends|[^\w$;{(["'`]+)$/;
const REACH = 200;
const MAX_NESTING = 50;

const declaredByLevel = new WeakMap<readonly Node[], Map<string, Node>>();

function splitAtCommas(nodes: readonly Node[]): Node[][] {
  const items: Node[][] = [[]];
  for (const node of nodes) {
    if (node.text === ",") items.push([]);
    else if (node.text !== "...") items.at(-1)?.push(node);
  }
  return items;
}

/** The names that a name, a destructuring pattern, a parameter list or an import list binds. */
function boundBy(outline: Outline, target: Node | undefined, depth = 0): Node[] {
  if (target?.group === undefined) return target && isName(target.text) ? [target] : [];
  if (depth === MAX_NESTING) return [];
  return splitAtCommas(outline.childrenOf(target)).flatMap((item) =>
    boundBy(outline, item[/^(?::|as)$/.test(item[1]?.text ?? "") ? 2 : 0], depth + 1),
  );
}

/** What the `var`, `let`, `const` or `import` at an index declares. */
function declaredAt(outline: Outline, nodes: readonly Node[], keyword: number): Node[] {
  const declared: Node[] = [];
  for (let at = keyword + 1; at < nodes.length && !isKeyword(nodes, at, STATEMENT); at++) {
    const isTarget = at === keyword + 1 || /^(?:,|as)$/.test(nodes[at - 1]?.text ?? "");
    if (isTarget && nodes[at + 1]?.text !== ".") declared.push(...boundBy(outline, nodes[at]));
  }
  return declared;
}

/** A `var` in one of these belongs to the function around it. */
function isBlockOrLoopHead(nodes: readonly Node[], index: number): boolean {
  const before = nodes[index - 1]?.text ?? ";";
  if (nodes[index]?.text === "(") return before === "for";
  if (nodes[index]?.text !== "{") return false;
  return before === "(" ? CONTROL.test(nodes[index - 2]?.text ?? "") : before !== "=>";
}

function nameDeclaredAt(nodes: readonly Node[], index: number): Node[] {
  const before = nodes[nodes[index - 1]?.text === "async" ? index - 2 : index - 1];
  const name = nodes[nodes[index + 1]?.text === "*" ? index + 2 : index + 1];
  return name && isName(name.text) && !BEFORE_EXPRESSION.test(before?.text ?? ";") ? [name] : [];
}

function declaredIn(outline: Outline, nodes: readonly Node[], depth = 0): Node[] {
  const keywords = depth === 0 ? /^(?:var|let|const|import)$/ : /^var$/;
  return nodes.flatMap((node, index) => {
    if (node.group !== undefined) {
      const isHoistedFrom = depth < MAX_NESTING && isBlockOrLoopHead(nodes, index);
      return isHoistedFrom ? declaredIn(outline, outline.childrenOf(node), depth + 1) : [];
    }
    if (isKeyword(nodes, index, keywords)) {
      return nodes[index + 1]?.text === "(" ? [] : declaredAt(outline, nodes, index);
    }
    return depth === 0 && isKeyword(nodes, index, /^(?:function|class)$/) ? nameDeclaredAt(nodes, index) : [];
  });
}

function declarationsOf(outline: Outline, nodes: readonly Node[]): Map<string, Node> {
  const declared =
    declaredByLevel.get(nodes) ??
    new Map(
      declaredIn(outline, nodes)
        .reverse()
        .map((node) => [node.text, node]),
    );
  declaredByLevel.set(nodes, declared);
  return declared;
}

/** What the heads of the loops and the `catch` around a node declare, innermost first. */
function declaredInHeads(outline: Outline, { nodes, index }: Level): Node[] {
  const declared: Node[] = [];
  for (let at = index - 1; at > Math.max(0, index - REACH) && nodes[at]?.text !== ";"; at--) {
    const head = nodes[at] as Node;
    if (head.text !== "(" || (nodes[at + 1]?.text === "{" && at + 1 !== index)) continue;
    const keyword = nodes[at - 2]?.text.endsWith(".") ? "" : nodes[at - 1]?.text;
    if (keyword === "catch") declared.push(...boundBy(outline, head));
    if (keyword === "for" || keyword === "await")
      declared.push(...declaredIn(outline, outline.childrenOf(head)));
  }
  return declared;
}

/** What the functions, loops and `catch` that begin at a level declare for an offset inside them. */
function declaredAround(outline: Outline, level: Level, offset: number): Node[] {
  const ofDefinitions = definitionsAt(level, offset).flatMap((definition) => [
    ...boundBy(outline, definition.parameters),
    ...(definition.name && definition.kind !== "method" ? [definition.name] : []),
  ]);
  return [...ofDefinitions, ...declaredInHeads(outline, level)];
}

/** Innermost first. A function's body and its parameters, which stand a level further out, are one scope. */
function* scopesAround(outline: Outline, offset: number): Generator<(name: string) => Node | undefined> {
  let inner: Map<string, Node> | undefined;
  for (const level of outline.levelsAround(offset)) {
    const [body, heads] = [inner, declaredAround(outline, level, offset)];
    yield (name) => body?.get(name) ?? heads.find(({ text }) => text === name);
    inner = declarationsOf(outline, level.nodes);
  }
  yield (name) => inner?.get(name);
}

/**
 * The offset of the declaration of the variable that a name means at an offset; null for a global. With `scope`,
 * it may be one that is shadowed there.
 */
export function declarationOf(
  outline: Outline,
  name: string,
  offset: number,
  scope?: ScopeHint,
): number | null {
  const { siblings, lookalikes } = scope ?? { siblings: [], lookalikes: 0 };
  let innermost: Node | undefined;
  let passed = 0;
  for (const find of scopesAround(outline, offset)) {
    const declared = find(name);
    if (declared && siblings.every(find) && passed++ === lookalikes) return declared.start;
    innermost ??= declared;
  }
  return innermost?.start ?? null;
}
