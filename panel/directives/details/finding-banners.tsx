import type { JSX } from "preact";
import type { Finding } from "../../../core/findings/finding.ts";
import { Banner } from "../../components/banner.tsx";
import { Sentence } from "../../components/sentence.tsx";

export function FindingBanners({ findings }: { findings: readonly Finding[] }): JSX.Element {
  return (
    <>
      {findings.map(({ summary, remedy }, index) => (
        <Banner key={index} tone="warning">
          <Sentence text={`${summary} ${remedy}`} />
        </Banner>
      ))}
    </>
  );
}
