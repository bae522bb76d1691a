export const shimMethods = {};
