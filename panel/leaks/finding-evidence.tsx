import type { ComponentChildren, JSX } from "preact";
import type { Finding, Growth } from "../../core/findings/finding.ts";
import { formatCount } from "../../core/findings/wording.ts";
import { growthPhrase } from "../../core/report/phrases.ts";
import { SizeChart } from "../collections/size-chart.tsx";
import { Chart } from "../components/chart.tsx";
import { TagText } from "../components/preview-text.tsx";
import { StackList } from "../components/stack-list.tsx";
import type { PageFinding } from "../store/store.ts";

/** A directive is defined, and has an offending line; anything else is created, and added to. */
export function placeTitles({ kind }: Finding): { created: string; grown: string } {
  return kind.startsWith("directive-")
    ? { created: "Defined at", grown: "Offending line" }
    : { created: "Created at", grown: "Added at" };
}

export function formatCycle(cycle: number): string {
  return cycle === 0 ? "start" : `cycle ${cycle}`;
}

function Part({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <div>
      <h3>{title}</h3>
      {children}
    </div>
  );
}

function GrowthChart({ growth }: { growth: Growth }): JSX.Element {
  return (
    <Part title={`Growth: +${formatCount(growth.perCycle)} each cycle`}>
      <Chart
        label={growthPhrase(growth)}
        series={[{ name: "Size", points: growth.sizes.map((y, x) => ({ x: growth.cycles?.[x] ?? x, y })) }]}
        formatX={formatCycle}
      />
    </Part>
  );
}

export function FindingEvidence({ page, finding }: PageFinding): JSX.Element {
  const { growth, samples, growthStack, creationStack, subject } = finding;
  const site = page.state.value.collections.sites.find(({ id }) => id === subject.site);
  const titles = placeTitles(finding);
  return (
    <div class="evidence">
      {growth && <GrowthChart growth={growth} />}
      {!growth && site && site.history.length > 1 && (
        <Part title="Size">
          <SizeChart page={page} site={site} />
        </Part>
      )}
      {samples.length > 0 && (
        <Part title="Samples">
          <ul>
            {[...new Set(samples)].map((sample) => (
              <li key={sample} class="code ellipsis" title={sample}>
                {sample.startsWith("<") ? <TagText text={sample} /> : sample}
              </li>
            ))}
          </ul>
        </Part>
      )}
      {growthStack.length > 0 && (
        <Part title={titles.grown}>
          <StackList frames={growthStack} />
        </Part>
      )}
      {creationStack.length > 0 && (
        <Part title={titles.created}>
          <StackList frames={creationStack} />
        </Part>
      )}
    </div>
  );
}
