/** Deals cases out for `test.each`, a page for each group. Neighbours, which are the most alike, are kept apart. */
export function inGroups<Case>(cases: Case[], count: number): [Case[]][] {
  return Array.from({ length: count }, (_, group) => [cases.filter((_, index) => index % count === group)]);
}
