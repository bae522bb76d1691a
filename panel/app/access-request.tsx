import type { ComponentChildren, JSX } from "preact";
import { Button } from "../components/button.tsx";
import { EmptyState } from "../components/empty-state.tsx";

interface AccessRequestProps {
  origin: string;
  onAllow(): void;
  children?: ComponentChildren;
}

export function AccessRequest({ origin, onAllow, children }: AccessRequestProps): JSX.Element {
  const allow = (
    <Button variant="primary" onClick={onAllow}>
      Allow access
    </Button>
  );
  return (
    <EmptyState icon="keyhole" title="Keyhole needs access to this site" actions={allow}>
      <p>
        The browser's site access setting keeps Keyhole out of <code>{origin}</code>. Allow it, and the page
        reloads, so that Keyhole starts before its first script.
      </p>
      {children}
    </EmptyState>
  );
}
