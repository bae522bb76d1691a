// `node scripts/install.js FOLDER…`
import { installDependencies } from "./install-dependencies.js";

for (const folder of process.argv.slice(2)) installDependencies(folder);
