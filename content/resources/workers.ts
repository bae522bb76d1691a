import { closable } from "./closables.ts";

/** One that closes itself is released when its object is collected. */
export const workers = closable("worker", "Worker", "terminate");
