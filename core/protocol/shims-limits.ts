/** A key is often in a few maps at once; with this many values, their maps are likely gone. */
export const FEWEST_PILED = 20;
