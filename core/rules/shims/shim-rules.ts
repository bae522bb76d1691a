import type { Rule } from "../rule.ts";

export const shimRules: Rule[] = [];
