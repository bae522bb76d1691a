import type { JSX } from "preact";
import { Badge } from "../components/badge.tsx";
import { TABS, type Tab } from "../store/store.ts";
import { useStore } from "../store/use-store.ts";

export function TabList({ tabs = TABS }: { tabs?: readonly Tab[] }): JSX.Element {
  const { tab, findings } = useStore();
  const current = tabs.indexOf(tab.value);
  const isConfirmed = findings.value.some(({ finding }) => finding.confidence === "confirmed");
  const leaks = findings.value.filter(({ finding }) => !finding.bound).length;
  const onKeyDown = (event: KeyboardEvent): void => {
    const targets: Record<string, number> = {
      ArrowLeft: current - 1,
      ArrowRight: current + 1,
      Home: 0,
      End: -1,
    };
    const target = targets[event.key];
    const next = target === undefined ? undefined : tabs.at(target % tabs.length);
    if (!next) return;
    event.preventDefault();
    tab.value = next;
    document.getElementById(`tab-${next}`)?.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
      {tabs.map((name) => (
        <button
          key={name}
          id={`tab-${name}`}
          type="button"
          role="tab"
          aria-controls="view"
          aria-selected={name === tab.value}
          tabIndex={name === tab.value ? 0 : -1}
          onClick={() => {
            tab.value = name;
          }}
        >
          {name}
          {name === "Leaks" && leaks > 0 && <Badge tone={isConfirmed ? "error" : "warning"}>{leaks}</Badge>}
        </button>
      ))}
    </div>
  );
}
