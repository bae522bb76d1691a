import type { Rule } from "../rule.ts";
import { callbackErrors } from "./callback-errors.ts";
import { leftovers } from "./leftovers.ts";
import { missingUnload } from "./missing-unload.ts";
import { retained } from "./retained.ts";
import { unbalanced } from "./unbalanced.ts";

/** The first three find leaks. The last two, of role `fault`, find mistakes that need not leak anything. */
export const directiveRules: Rule[] = [missingUnload, leftovers, retained, unbalanced, callbackErrors];
