import { formatBytes } from "../findings/wording.ts";
import type { Describe } from "./wording.ts";

export const objectUrls: Describe = ({ bytes }) => ({
  kind: "object-urls",
  name: "URL.createObjectURL",
  noun: "object URL",
  fate: "never revoked",
  note: bytes > 0 ? `They keep ${formatBytes(bytes)} of blobs` : undefined,
  verb: "Made",
  remedy: "Call `URL.revokeObjectURL` once the URL is no longer shown.",
  suspectFrom: 8,
});
