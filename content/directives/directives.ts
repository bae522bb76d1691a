import type { directiveMethods } from "../../core/protocol/directives.ts";
import type { Handlers } from "../../core/protocol/methods.ts";

export const directiveHandlers: Handlers<typeof directiveMethods> = {};

export function watchDirectives(): void {}
