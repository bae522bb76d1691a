/** The 1-based number of the first line of `text` that contains `part`. */
export function lineOf(text: string, part: string): number {
  const index = text.split("\n").findIndex((line) => line.includes(part));
  if (index < 0) throw new Error(`No line has ${part}`);
  return index + 1;
}
