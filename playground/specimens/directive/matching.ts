import { parseOptions } from "./options.ts";

const PREFIXES = ["", "data-", "directive-"];

export interface Match {
  /** Differs whenever the attributes behind the options do. */
  source: string;
  readOptions(): unknown;
}

export function aliasesOf(name: string): string[] {
  return PREFIXES.map((prefix) => prefix + name);
}

/** How an element matches a directive's aliases: by tag, else by attribute, else by class. */
export function matchOf(element: Element, aliases: readonly string[]): Match | null {
  const isAlias = (name: string): boolean => aliases.includes(name.toLowerCase());
  const attributes = Array.from(element.attributes, ({ name, value }) => [name, value] as const);
  if (isAlias(element.localName)) {
    return {
      source: `tag ${JSON.stringify(attributes.toSorted())}`,
      readOptions: () => Object.fromEntries(attributes.map(([name, value]) => [name, parseOptions(value)])),
    };
  }
  for (const alias of aliases) {
    const value = attributes.find(([name]) => name.toLowerCase() === alias)?.[1];
    if (value !== undefined) return { source: `attribute ${value}`, readOptions: () => parseOptions(value) };
  }
  return [...element.classList].some(isAlias) ? { source: "class", readOptions: () => undefined } : null;
}
