import { start } from "./lenis-raf.js";

start({ cancels: false });
