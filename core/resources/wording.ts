import type { FindingKind } from "../findings/kinds.ts";
import type { ResourceSite } from "../protocol/resources.ts";

/** How a pile of one kind of resource is called, and what ends it. */
export interface ResourceWording {
  kind: FindingKind;
  name: string;
  /** What `--ignore` knew it by in earlier releases. */
  formerNames?: string[];
  /** One of them, and several where an "s" will not do. */
  noun: string;
  nouns?: string;
  /** What is wrong with them: "never removed". */
  fate: string;
  /** Further sentences of evidence, without the last full stop. */
  note?: string | undefined;
  /** Introduces the line that acquires them. */
  verb: string;
  remedy: string;
  /** How many make a suspect while the user browses. Without it, only a hunt reports them. */
  suspectFrom?: number;
}

export type Describe = (site: ResourceSite) => ResourceWording;
