import { start } from "./mermaid-error.js";

start({ suppressErrorRendering: true });
