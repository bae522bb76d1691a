import type { JSX } from "preact";
import { faultsIn } from "../../core/rules/shims/shim-rules.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { DetailPane, Facts, Section } from "../components/detail-pane.tsx";
import { Sentence } from "../components/sentence.tsx";
import { StackList } from "../components/stack-list.tsx";
import { usePage } from "../store/use-store.ts";
import { KeysSection } from "./keys-section.tsx";
import { Definition } from "./shim-columns.tsx";
import type { ShimRow } from "./shim-rows.ts";

interface ShimDetailsProps {
  row: ShimRow;
  /** Null where its constructor is out of reach. */
  onAudit: (() => void) | null;
  onClose(): void;
}

function asCode(text: string | undefined): JSX.Element | null {
  return text ? <code class="shim-name">{text}</code> : null;
}

function Design({ row }: { row: ShimRow }): JSX.Element {
  const { replaces, name, path, mark, field, design } = row.shim;
  const isCache = design === "central-cache";
  return (
    <Section id="shims.design" title="How this design leaks">
      <p class="shim-explanation">
        <Sentence text={row.design.explanation} />
        {row.instances === null &&
          design !== "element-data" &&
          ` Only its marks are seen so far: a deep scan looks for its ${isCache ? "cache" : "maps"}.`}
      </p>
      <Facts
        facts={{
          Replaces: replaces && `the native ${replaces}`,
          [isCache ? "Library" : "Class"]: name !== row.name && asCode(name),
          "Defined at": <Definition row={row} />,
          "Reached as": asCode(path),
          [isCache ? "Cache" : "Keys are in"]: asCode(field),
          "Mark on keys": asCode(mark),
        }}
      />
    </Section>
  );
}

export function ShimDetails({ row, onAudit, onClose }: ShimDetailsProps): JSX.Element {
  const page = usePage();
  const [worst] = row.shim.uses.toSorted((a, b) => faultsIn(b) - faultsIn(a) || b.keys - a.keys);
  const addStack = worst?.addStack ?? null;
  const cannotAudit = page.live.value
    ? "Its constructor is out of reach. Audit an expression instead."
    : "No live page is shown.";
  return (
    <DetailPane
      label="Shim details"
      title={
        <>
          {row.name} <span class="subtle shim-design">{row.design.title}</span>
        </>
      }
      actions={
        <Button variant="text" disabledReason={onAudit ? null : cannotAudit} onClick={() => onAudit?.()}>
          Audit this shim
        </Button>
      }
      onClose={onClose}
    >
      {row.findings.map(({ summary, remedy, confidence }, index) => (
        <Banner key={index} tone={confidence === "confirmed" ? "error" : "warning"}>
          <Sentence text={`${summary} ${remedy}`} />
        </Banner>
      ))}
      <Design row={row} />
      <KeysSection row={row} />
      {addStack !== null && (
        <Section id="shims.added" title="Keys added at">
          <StackList frames={page.traces.get(addStack, "add")?.frames} />
        </Section>
      )}
    </DetailPane>
  );
}
