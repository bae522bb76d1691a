import * as v from "valibot";
import { method, type NoParams } from "./fields.ts";

export const wasmMethods = {
  /** Fills the empty slots of WebAssembly tables, on which a listing of the heap would crash. Fails if it cannot. */
  plugTables: method<NoParams>()(v.null()),
  /** Empties them again, also after a failure. */
  unplugTables: method<NoParams>()(v.null()),
};
