declare module "*?page-script" {
  /** The module as a standalone script, whose completion value is the module's exports. */
  const source: string;
  export default source;
}
