import type { directiveMethods } from "../../core/protocol/directives.ts";
import type { Handlers } from "../../core/protocol/methods.ts";

export const directiveHandlers: Handlers<typeof directiveMethods> = {
  inspectBindings: () => ({ inspection: 0, logged: 0, adapters: [] }),
  directives: () => [],
  directiveEvents: () => ({ first: 0, rows: [] }),
  bindings: () => ({ total: 0, rows: [] }),
  binding: () => null,
  bindingsOf: () => [],
};

export function watchDirectives(): void {}
