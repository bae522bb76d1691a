function asPattern(filter: string): RegExp | null {
  const source = /^\/(.+)\/$/.exec(filter)?.[1];
  try {
    return source === undefined ? null : new RegExp(source, "i");
  } catch {
    return null;
  }
}

/** DevTools' filter syntax: every word must occur, `-word` must not, and `/…/` is a pattern. Case is ignored. */
export function filterMatcher(filter: string): (text: string) => boolean {
  const pattern = asPattern(filter.trim());
  if (pattern) return (text) => pattern.test(text);
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  return (text) => {
    const lowered = words.length > 0 ? text.toLowerCase() : "";
    return words.every((word) =>
      word.length > 1 && word.startsWith("-") ? !lowered.includes(word.slice(1)) : lowered.includes(word),
    );
  };
}
