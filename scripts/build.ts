// Builds dist/, or the named parts of it: `npm run build -- probe chrome`. `--changed` skips what is up to date.
import { buildTarget, isStale, TARGET_NAMES, type TargetName } from "./build-targets.ts";

const args = process.argv.slice(2);
const onlyChanged = args.includes("--changed");
const asked = args.filter((arg) => arg !== "--changed") as TargetName[];
const unknown = asked.find((name) => !TARGET_NAMES.includes(name));
if (unknown) {
  console.error(`There is no build target "${unknown}". Choose from: ${TARGET_NAMES.join(", ")}.`);
  process.exit(2);
}

for (const name of asked.length > 0 ? asked : TARGET_NAMES) {
  if (onlyChanged && !isStale(name)) continue;
  await buildTarget(name);
  // Standard output belongs to `npm pack`, which runs this build.
  console.error(`Built ${name}`);
}
