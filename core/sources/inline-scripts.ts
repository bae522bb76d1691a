/** From an offset up to, but not including, another. */
export interface Span {
  start: number;
  end: number;
}

const MAX_INLINE_SCRIPTS = 200;

export function isDocument(text: string): boolean {
  return /^\s*</.test(text);
}

/** The whole of a script, or each inline script of a document. */
export function scriptSpans(text: string): Span[] {
  if (!isDocument(text)) return [{ start: 0, end: text.length }];
  const spans: Span[] = [];
  const opening = /<script(?:\s[^<>]{0,2000})?>/gi;
  const closing = /<\/script/gi;
  while (spans.length < MAX_INLINE_SCRIPTS && opening.test(text)) {
    const start = opening.lastIndex;
    closing.lastIndex = start;
    const end = closing.exec(text)?.index ?? text.length;
    if (end > start) spans.push({ start, end });
    opening.lastIndex = end;
  }
  return spans;
}
