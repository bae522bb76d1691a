import { matches } from "../../base/patterns.ts";

/** `cache[id] = x`, `log += line`, or `bytes = next` as a statement, each with the variable that it writes. */
const WRITE =
  /(?<![\w$.#])([\w$]+)(?:\[[^\]]*\]+\s*(?:\?\?|\|\|)?=[^=]|\s*\+=)|(?:[;{)]|=>)\s*([\w$]+)\s*=[^=>]/g;
const PARAMETERS = /^[^(]*?=>|\([^)]*\)/;
const DECLARATION = /\b(?:let|const|var)\s+([\w$]+)/g;
const WORD = /[\w$]+/g;

function hasMatch(pattern: RegExp, text: string, test: (found: RegExpExecArray) => boolean): boolean {
  pattern.lastIndex = 0;
  for (let found = matches(pattern, text); found; found = matches(pattern, text))
    if (test(found)) return true;
  return false;
}

/** Whether a function seems to write a variable of a scope around it. Most only write their own. */
export function writesOuterVariable(source: string): boolean {
  return hasMatch(WRITE, source, (write) => {
    const name = write[1] ?? write[2];
    return !(
      hasMatch(WORD, matches(PARAMETERS, source)?.[0] ?? "", (word) => word[0] === name) ||
      hasMatch(DECLARATION, source, (declaration) => declaration[1] === name)
    );
  });
}
