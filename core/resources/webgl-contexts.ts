import type { Describe } from "./wording.ts";

export const webglContexts: Describe = ({ detail }) => ({
  kind: "webgl-contexts",
  name: `getContext("${detail}")`,
  noun: "WebGL context",
  fate: "alive",
  note: "Past about 16, the browser takes the oldest away",
  verb: "Created",
  remedy:
    "Reuse one canvas, or let go of it on teardown and call `loseContext()` of the `WEBGL_lose_context` extension.",
});
