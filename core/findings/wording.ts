export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

/** "1 entry", "1,200 entries". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** Marks page text as code in a sentence. Its own backticks would end the mark early. */
export function code(text: string): string {
  return `\`${text.replaceAll("`", "'")}\``;
}
