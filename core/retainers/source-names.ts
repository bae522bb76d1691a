import type { Components } from "../session/directives-components.ts";
import type { Frame, Place, Position, TraceResolver } from "../sources/positions.ts";
import type { Definition, Variable } from "./protocol.ts";

export interface RetentionSources {
  resolver: TraceResolver;
  components: Pick<Components, "kept">;
  /** Where the function is defined for which the page's `placeOf` gave this number, in the script as served. */
  place(ticket: number): Promise<Place | null>;
}

export interface NamedDefinition {
  name: string;
  frame: Frame | null;
}

export interface NamedVariable {
  name: string;
  position: Position | null;
  scope: Variable["scope"];
  /** The function whose closure it is in. */
  within: string;
}

export async function nameDefinition(
  { name, place }: Definition,
  sources: RetentionSources,
): Promise<NamedDefinition> {
  const served = await sources.place(place);
  const frame = served && (await sources.resolver.definitionAt(served, name));
  return { name: frame?.functionName || name, frame };
}

export async function nameVariable(variable: Variable, sources: RetentionSources): Promise<NamedVariable> {
  const { name, seenFrom, scope, within } = variable;
  const place = seenFrom === null ? null : await sources.place(seenFrom);
  if (!place) return { name, position: null, scope, within };
  const declared = await sources.resolver.variable(name, place, variable);
  const served = declared.position?.original && (await sources.resolver.codeAt(declared.position));
  if (!served) return { ...declared, scope, within };
  // A bundler's wrapper around a module is a closure too, but has no name in the source.
  const { functionName } = served.frameAt(served.offset);
  const owner = functionName === declared.name ? "" : functionName;
  return { ...declared, scope: owner ? "closure" : "module", within: owner };
}
