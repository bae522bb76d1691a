import type { JSX } from "preact";
import { useEnvironment } from "../app/environment.ts";
import { Button } from "../components/button.tsx";
import { EmptyState } from "../components/empty-state.tsx";
import { ElementSections } from "./element-sections.tsx";
import type { Reading, SelectedElement } from "./selected-element.ts";

function Content({ reading }: { reading: Reading }): JSX.Element {
  const { host, notices } = useEnvironment();
  const reload = <Button onClick={() => notices.attempt(() => host.reload())}>Reload the page</Button>;
  switch (reading.state) {
    case "read":
      return <ElementSections {...reading} />;
    case "loading":
      return (
        <EmptyState title="Reading the element…">A page that is busy answers when it is done.</EmptyState>
      );
    case "unavailable":
      return <EmptyState title="Keyhole cannot read this element">{reading.reason}</EmptyState>;
    case "absent":
      return <EmptyState title="Keyhole is not running in this page" actions={reload} />;
    case "unselected":
      return (
        <EmptyState title="No tracked element is selected" actions={reload}>
          Select an element to see its bindings and the collections that hold it. A page that loaded before
          its site was tracked needs a reload.
        </EmptyState>
      );
    case "untracked": {
      const track = (): Promise<void> => notices.attempt(() => host.track(reading.origin));
      const button = (
        <Button variant="primary" onClick={track}>
          Track this site
        </Button>
      );
      return (
        <EmptyState title="This site is not tracked" actions={button}>
          Tracking reloads the page. This pane then shows an element's bindings and the collections that hold
          it.
        </EmptyState>
      );
    }
  }
}

export function Sidebar({ selected }: { selected: SelectedElement }): JSX.Element {
  return (
    <main class="fill">
      <h1 class="visually-hidden">Keyhole</h1>
      <Content reading={selected.reading.value} />
    </main>
  );
}
