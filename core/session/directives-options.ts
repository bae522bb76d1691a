/** One option that an alter changed. Null stands for absent. */
export interface OptionChange {
  name: string;
  from: string | null;
  to: string | null;
}

/** The probe's option lines as values by name. */
export function parseOptions(lines: string | null): Map<string, string> {
  const pairs = (lines ? lines.split("\n") : []).map((line): [string, string] => {
    const colon = line.indexOf(": ");
    return colon < 0 ? [line, ""] : [line.slice(0, colon), line.slice(colon + 2)];
  });
  return new Map(pairs);
}

/** Options on one line: `width: 100, height: 200`, or a single value by itself. */
export function formatOptions(lines: string | null): string {
  if (!lines) return "";
  return lines.includes("\n") ? lines.replaceAll("\n", ", ") : lines.replace(/^value: /, "");
}

/** What an alter changed; nothing where its options, or those before it, went unread. */
export function optionChanges(event: { before: string | null; options: string | null }): OptionChange[] {
  if (event.before === null || event.options === null) return [];
  const before = parseOptions(event.before);
  const after = parseOptions(event.options);
  return [...new Set([...after.keys(), ...before.keys()])]
    .map((name) => ({ name, from: before.get(name) ?? null, to: after.get(name) ?? null }))
    .filter(({ from, to }) => from !== to);
}
