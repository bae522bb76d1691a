import type { Span } from "../inline-scripts.ts";
import { lastAtMost } from "../source-text.ts";
import { endOfSlash, endOfString, endOfTemplateText } from "./literals.ts";

/** A word, an operator or a literal. A pair of brackets or a template is one node, whose text is its opener. */
export interface Node extends Span {
  text: string;
  /** Set for brackets and templates. */
  group?: number;
}

/** The nodes directly inside one pair of brackets, and which of them an offset is in. */
export interface Level {
  nodes: readonly Node[];
  index: number;
}

const ROOT = -1;
const MAX_DEPTH = 500;
const SIGNIFICANT = /[()[\]{}"'`/]/g;
const WORD_OR_OPERATOR = /[\p{ID_Continue}$#]+|=>|\.\.\.|[=!]==?|\?\.(?!\d)|[-+*%&|^<>?]{1,3}=|\S/gu;
const OPENER_OF: Record<string, string> = { ")": "(", "]": "[", "}": "{" };

/**
 * How a script's brackets nest. One quick pass pairs them, and only the levels around a position are then split
 * into nodes, where a parser would take seconds and hundreds of megabytes for a large bundle.
 */
export class Outline {
  readonly span: Span;
  readonly #text: string;
  readonly #opens: number[] = [];
  readonly #closes: number[] = [];
  readonly #parents: number[] = [];
  readonly #levels = new Map<number, Node[]>();

  constructor(text: string, span: Span) {
    this.#text = text;
    this.span = span;
    this.#pairBrackets();
  }

  /** From the innermost level that has the offset to the script's own. */
  levelsAround(offset: number): Level[] {
    let group = lastAtMost(this.#opens, offset - 1);
    while (group !== ROOT && (this.#closes[group] as number) <= offset)
      group = this.#parents[group] as number;
    const levels: Level[] = [];
    for (; levels.length < MAX_DEPTH; group = this.#parents[group] as number) {
      const nodes = this.#nodesIn(group);
      levels.push({ nodes, index: indexAt(nodes, offset) });
      if (group === ROOT) break;
    }
    return levels;
  }

  childrenOf(node: Node | undefined): readonly Node[] {
    return node?.group === undefined ? [] : this.#nodesIn(node.group);
  }

  #pairBrackets(): void {
    const text = this.#text;
    let open = ROOT;
    let lastClosed = ROOT;
    const enter = (at: number): void => {
      this.#parents.push(open);
      this.#closes.push(this.span.end);
      open = this.#opens.push(at) - 1;
    };
    const leave = (at: number): void => {
      this.#closes[open] = at;
      lastClosed = open;
      open = this.#parents[open] as number;
    };
    for (let at = this.span.start; at < this.span.end; ) {
      const opener = open === ROOT ? "" : text.charAt(this.#opens[open] as number);
      if (opener === "`") {
        at = endOfTemplateText(text, at);
        if (text[at] === "$") enter(++at);
        else leave(at);
        at++;
        continue;
      }
      SIGNIFICANT.lastIndex = at;
      if (!SIGNIFICANT.test(text) || SIGNIFICANT.lastIndex > this.span.end) return;
      at = SIGNIFICANT.lastIndex;
      const mark = text.charAt(at - 1);
      if (mark === "(" || mark === "{" || mark === "[" || mark === "`") enter(at - 1);
      else if (mark === '"' || mark === "'") at = endOfString(text, at - 1);
      else if (mark === "/") at = endOfSlash(text, at - 1, this.#isConditionBefore(lastClosed, at - 1));
      else if (opener === OPENER_OF[mark]) leave(at - 1);
    }
  }

  /** In `if (a) /b/.test(c)`, a bracket is followed by an operand. */
  #isConditionBefore(group: number, offset: number): boolean {
    const open = this.#opens[group];
    const close = this.#closes[group];
    if (open === undefined || close === undefined || offset - close > 2) return false;
    if (!/^\) ?$/.test(this.#text.slice(close, offset))) return false;
    return /(?<![\w$.])(?:if|for|while) ?$/.test(this.#text.slice(Math.max(0, open - 8), open));
  }

  #nodesIn(group: number): Node[] {
    const known = this.#levels.get(group);
    if (known) return known;
    const text = this.#text;
    const from = group === ROOT ? this.span.start : (this.#opens[group] as number) + 1;
    const to = group === ROOT ? this.span.end : (this.#closes[group] as number);
    const nodes: Node[] = [];
    // What a template holds is text, and its substitutions are levels of their own.
    const isTemplate = group !== ROOT && text[from - 1] === "`";
    for (let at = from; !isTemplate; ) {
      WORD_OR_OPERATOR.lastIndex = at;
      const match = WORD_OR_OPERATOR.exec(text);
      if (!match || match.index >= to) break;
      const node = this.#nodeAt(match[0], match.index, nodes.at(-1));
      if (node.text !== "/" || !/[/*]/.test(text.charAt(node.start + 1))) nodes.push(node);
      at = node.end;
    }
    this.#levels.set(group, nodes);
    return nodes;
  }

  #nodeAt(text: string, start: number, previous: Node | undefined): Node {
    if (text === '"' || text === "'") return { text, start, end: endOfString(this.#text, start) };
    if (text === "/") {
      const followsCondition = this.#isConditionBefore(previous?.group ?? ROOT, start);
      return { text, start, end: endOfSlash(this.#text, start, followsCondition) };
    }
    const group = "([{`".includes(text) ? lastAtMost(this.#opens, start) : ROOT;
    if (this.#opens[group] !== start) return { text, start, end: start + text.length };
    return { text, start, end: (this.#closes[group] as number) + 1, group };
  }
}

function indexAt(nodes: readonly Node[], offset: number): number {
  let low = 0;
  for (let high = nodes.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if ((nodes[middle] as Node).start <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
