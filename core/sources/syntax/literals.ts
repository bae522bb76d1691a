const REGULAR_EXPRESSION = /\/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+\//y;
const LONGEST_REGULAR_EXPRESSION = 50_000;
/** After these a slash begins a regular expression; after anything else it divides. */
const BEFORE_OPERAND =
  /(?:^|[(,=:[!&|?{};*%<>~^/]|(?<!\+)\+|(?<!-)-|(?<![\w$.])(?:return|typeof|case|in|of|void|throw|yield|await|else|do))\s*$/;

/** The offset after the string that begins at `start`. One that is not closed ends with its line. */
export function endOfString(text: string, start: number): number {
  const quote = text.charCodeAt(start);
  for (let index = start + 1; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === quote || code === 10) return index + 1;
    if (code === 92) index += text.startsWith("\r\n", index + 1) ? 2 : 1;
  }
  return text.length;
}

/** The offset after the comment, regular expression or division sign that begins at `start`. */
export function endOfSlash(text: string, start: number, followsCondition: boolean): number {
  const closer = { "/": "\n", "*": "*/" }[text.charAt(start + 1)];
  if (closer) {
    const end = text.indexOf(closer, start + 2);
    return end < 0 ? text.length : end + closer.length;
  }
  if (!followsCondition && !BEFORE_OPERAND.test(text.slice(Math.max(0, start - 16), start))) return start + 1;
  const rest = text.slice(start, start + LONGEST_REGULAR_EXPRESSION);
  REGULAR_EXPRESSION.lastIndex = 0;
  if (REGULAR_EXPRESSION.test(rest)) return start + REGULAR_EXPRESSION.lastIndex;
  // Trying again at each slash of a line that closes none would take quadratic time.
  const [line = ""] = rest.split("\n", 1);
  return start + line.lastIndexOf("/") + 1;
}

/** The offset of the backtick or `${` that ends a template's text. */
export function endOfTemplateText(text: string, start: number): number {
  for (let index = start; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 96 || (code === 36 && text.charCodeAt(index + 1) === 123)) return index;
    if (code === 92) index++;
  }
  return text.length;
}
