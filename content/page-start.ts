/** Not `root.location`: reading that before a worker's script has loaded crashes the tab, and this name has a stand-in. */
export const pageLocation = location;
export const { timeOrigin } = performance;
