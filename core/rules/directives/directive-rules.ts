import type { Rule } from "../rule.ts";

export const directiveRules: Rule[] = [];
