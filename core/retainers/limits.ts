export const RETENTION_LIMITS = {
  /** The root and the last steps of a path. */
  steps: 40,
  /** Tags, and classes, that a finding names. */
  kept: 2,
  /** Variables by which their scope is known. */
  siblings: 12,
  closures: 12,
  components: 200,
  chainLinks: 4,
  callbacks: 12,
  teardowns: 5,
} as const;
