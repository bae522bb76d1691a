import "./directives.css";
import type { JSX } from "preact";
import type { LoggedEvent } from "../../core/protocol/directives.ts";
import { formatOptions, optionChanges } from "../../core/session/directives-options.ts";

const DEEPEST_INDENT = 4;

export function indentOf(depth: number): { paddingLeft: string } {
  return { paddingLeft: `${Math.min(depth, DEEPEST_INDENT) * 10}px` };
}

export function PhaseText({ event }: { event: LoggedEvent }): JSX.Element {
  return <span class={`phase phase-${event.phase}`}>{event.phase}</span>;
}

export function faultOf({ error, unbalanced, phase }: LoggedEvent): string | null {
  if (error !== null || !unbalanced) return error;
  return phase === "load" ? "Loaded twice, with no unload between" : "Unloaded without a load";
}

/** For an alter, what it changed; else the options on one line. */
export function OptionsText({ event }: { event: LoggedEvent }): JSX.Element {
  const changes = optionChanges(event);
  return (
    <span class="code" title={event.options ?? undefined}>
      {changes.length === 0 && formatOptions(event.options)}
      {changes.map(({ name, from, to }, index) => (
        <span key={name}>
          {index > 0 && ", "}
          {name}: {from !== null && <del>{from}</del>}
          {from !== null && to !== null && " → "}
          {to !== null && <ins>{to}</ins>}
        </span>
      ))}
    </span>
  );
}
