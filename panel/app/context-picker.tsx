import type { JSX } from "preact";
import type { InspectedPage } from "../store/inspected-page.ts";
import { MAX_PRESERVED_PAGES } from "../store/store.ts";
import { useStore } from "../store/use-store.ts";

const optionFor = (page: InspectedPage): string => `preserved-${page.key}`;

/** `/cart?step=2`, as the page states it. */
export function pathOf(page: InspectedPage): string {
  const url = URL.parse(page.state.value.page.url);
  return url ? url.pathname + url.search : "";
}

export function ContextPicker(): JSX.Element | null {
  const store = useStore();
  const contexts = store.inspected.contexts.value;
  const preserved = store.preserved.value;
  if (store.report.value || contexts.length + preserved.length === 0) return null;
  const shown = preserved.find((page) => page === store.page.value);
  const pick = (option: string): void =>
    store.pick(preserved.find((page) => optionFor(page) === option) ?? option);
  return (
    <select
      class="toolbar-select"
      aria-label="Context"
      title={shown ? undefined : store.context.value?.url}
      value={shown ? optionFor(shown) : (store.context.value?.id ?? "")}
      onChange={(event) => pick(event.currentTarget.value)}
    >
      {contexts.map(({ id, type, label, tracked }) => (
        <option key={id} value={id}>
          {tracked || type === "top" ? label : `${label}, not tracked`}
        </option>
      ))}
      {preserved.length > 0 && (
        <optgroup
          label={
            preserved.length < MAX_PRESERVED_PAGES
              ? "Preserved"
              : `Preserved (the last ${MAX_PRESERVED_PAGES})`
          }
        >
          {preserved.toReversed().map((page) => (
            <option key={page.key} value={optionFor(page)}>
              {`${page.label}, earlier: ${pathOf(page).slice(0, 60)}`}
            </option>
          ))}
        </optgroup>
      )}
    </select>
  );
}
