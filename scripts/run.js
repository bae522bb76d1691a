// Runs a TypeScript file, which Node 20 cannot: `node scripts/run.js FILE.ts [ARGUMENTS]`.
import { resolve } from "node:path";
import { installDependencies } from "./install-dependencies.js";

installDependencies(".");

// Imported late: it may only just have been installed.
const { runnerImport } = await import("vite");

const { module } = await runnerImport(resolve(import.meta.dirname, "page-script-plugin.ts"));
process.argv.splice(1, 2, resolve(process.argv[2]));
await runnerImport(process.argv[1], { plugins: [module.pageScripts()] });
