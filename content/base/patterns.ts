import { uncurry } from "./intrinsics.ts";

export const matches: (pattern: RegExp, text: string) => RegExpExecArray | null = uncurry(
  RegExp.prototype.exec,
);
