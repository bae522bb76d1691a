import { start } from "./pdfjs-worker.js";

start({ destroys: true });
