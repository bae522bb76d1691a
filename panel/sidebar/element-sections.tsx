import "./sidebar.css";
import type { JSX } from "preact";
import { plural } from "../../core/findings/wording.ts";
import type { BindingDetails } from "../../core/protocol/directives.ts";
import { Badge } from "../components/badge.tsx";
import { Facts, Section } from "../components/detail-pane.tsx";
import { PositionLink } from "../components/position-link.tsx";
import { ValueTree } from "../components/value-tree.tsx";
import { HoldingList, OptionList, StateBadge } from "../directives/details/binding-parts.tsx";
import { bindingValues } from "../directives/details/binding-values.ts";
import { FindingBanners } from "../directives/details/finding-banners.tsx";
import { isWeak, siteName, siteOf } from "../directives/held-sites.ts";
import { StackLink } from "../directives/stack-link.tsx";
import { formatDuration } from "../directives/times.ts";
import type { InspectedPage } from "../store/inspected-page.ts";
import type { ElementFacts, Holder } from "./selected-element.ts";

function BindingItem({ page, binding }: { page: InspectedPage; binding: BindingDetails }): JSX.Element {
  const directive = page.state.value.directives.directives.find(({ id }) => id === binding.directive);
  const name = directive?.name ?? "Binding";
  const values = bindingValues(binding).filter((node) => node.name !== "element");
  return (
    <li>
      <div class="sidebar-item">
        <div class="detail-line">
          <span>
            <strong>{name}</strong> <span class="subtle">{directive?.framework}</span>{" "}
            <StateBadge state={binding.state} />
          </span>
          <StackLink page={page} stack={directive?.stack ?? null} />
        </div>
        <Facts
          facts={{
            "Matched by": binding.match,
            Options: binding.options && <OptionList options={binding.options} />,
            Alters: binding.alters || null,
            "Callback time": formatDuration(binding.duration),
          }}
        />
        {binding.holdings.length > 0 && <HoldingList page={page} binding={binding} />}
      </div>
      {values.length > 0 && <ValueTree label={`Scope of ${name}`} nodes={values} live={page.live.value} />}
    </li>
  );
}

function holdsWeakly(page: InspectedPage, holder: Holder): boolean {
  return holder.as === "key" && isWeak(siteOf(page, holder.site));
}

function HolderItem({ page, holder }: { page: InspectedPage; holder: Holder }): JSX.Element {
  const site = siteOf(page, holder.site);
  const size = site?.notable.find(({ id }) => id === holder.instance)?.size;
  const isSet = site?.kind === "Set" || site?.kind === "WeakSet";
  return (
    <li>
      <div class="sidebar-item detail-line">
        <span>
          <strong>{site ? siteName(page, site) : "Collection"}</strong>{" "}
          <span class="subtle">
            {site?.className ?? site?.kind}
            {size !== undefined && ` of ${plural(size, "entry", "entries")}`}, as a{" "}
            {isSet ? "member" : holder.as}
          </span>
        </span>
        {holdsWeakly(page, holder) && <Badge title="It does not keep the element alive">weak</Badge>}
        <PositionLink position={page.traces.get(site?.stack ?? null, "create")?.frames[0]} />
      </div>
      <FindingBanners findings={page.findings.value.filter(({ subject }) => subject.site === holder.site)} />
    </li>
  );
}

export function ElementSections({ page, bindings, holders }: ElementFacts): JSX.Element {
  const strongFirst = holders.toSorted((a, b) => Number(holdsWeakly(page, a)) - Number(holdsWeakly(page, b)));
  return (
    <div class="scroll">
      <h2 class="visually-hidden">The selected element</h2>
      <Section id="sidebar.bindings" title="Bindings" flush>
        {bindings.length === 0 && <p class="sidebar-item subtle">No directive is bound to this element.</p>}
        <ul class="plain-list sidebar-list" aria-label="Bindings">
          {bindings.map((binding) => (
            <BindingItem key={binding.id} page={page} binding={binding} />
          ))}
        </ul>
      </Section>
      <Section id="sidebar.holders" title="Held by" flush>
        {holders.length === 0 && <p class="sidebar-item subtle">No tracked collection holds this element.</p>}
        <ul class="plain-list sidebar-list" aria-label="Held by">
          {strongFirst.map((holder) => (
            <HolderItem key={`${holder.instance} ${holder.as}`} page={page} holder={holder} />
          ))}
        </ul>
      </Section>
    </div>
  );
}
