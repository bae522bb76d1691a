import * as v from "valibot";
import { text } from "../protocol/fields.ts";

/** What the page says of how one growth is retained. */
export const Retention = v.object({
  path: v.nullable(
    v.object({ expression: text, variable: v.nullable(v.object({ name: text, scope: text })), name: text }),
  ),
});
export type Retention = v.InferOutput<typeof Retention>;
