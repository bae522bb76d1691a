import type { Handlers } from "../../core/protocol/methods.ts";
import type { shimMethods } from "../../core/protocol/shims.ts";

export const shimHandlers: Handlers<typeof shimMethods> = {};

export function watchShims(): void {}
