/**
 * What to audit: a constructor, a factory, an instance, or jQuery for its `.data`. An `expression` runs in
 * the page as it is, so it must be the user's own text, never the page's.
 */
export type AuditSubject = { label: string; handle: number } | { label: string; expression: string };
