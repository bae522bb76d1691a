/** Apart from the schemas, so that the page's code can import them. */

export const MAX_SCRIPTS = 3_000;
export const MAX_URL_CHARACTERS = 1_000;

export const MAX_EVENT_ROWS = 500;
export const EVENT_FIELDS = [
  "phase",
  "at",
  "duration",
  "directive",
  "binding",
  "parent",
  "depth",
  "element",
  "match",
  "options",
  "before",
  "error",
  "errorStack",
  "unbalanced",
] as const;
