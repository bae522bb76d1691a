export const directiveMethods = {};
