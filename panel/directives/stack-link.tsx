import type { JSX } from "preact";
import type { StackId } from "../../core/protocol/fields.ts";
import { PositionLink } from "../components/position-link.tsx";
import type { InspectedPage } from "../store/inspected-page.ts";

interface StackLinkProps {
  page: InspectedPage;
  stack: StackId;
  inTable?: boolean;
}

/** Links to the user's own line in a stack, past the framework's that it called. */
export function StackLink({ page, stack, inTable }: StackLinkProps): JSX.Element {
  const frames = page.traces.get(stack, "create")?.frames ?? [];
  return <PositionLink position={frames.find(({ library }) => !library) ?? frames[0]} inTable={inTable} />;
}
