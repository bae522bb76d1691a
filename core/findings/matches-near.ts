/** The matches of a global pattern within `furthest` characters of `offset`, the nearest first. */
export function matchesNear(
  pattern: RegExp,
  text: string,
  offset: number,
  furthest: number,
): { match: RegExpExecArray; offset: number }[] {
  const from = Math.max(0, offset - furthest);
  return [...text.slice(from, offset + furthest).matchAll(pattern)]
    .map((match) => ({ match, offset: from + match.index }))
    .sort((a, b) => Math.abs(a.offset - offset) - Math.abs(b.offset - offset));
}
