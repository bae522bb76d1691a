// What the probe and the panel cost a page: `npm run bench`, or some parts: `npm run bench -- start-up`.
import { measureDevToolsCost } from "./devtools-cost.ts";
import { measureOverhead } from "./overhead.ts";
import { measureProfile } from "./profile.ts";
import { measureResponsiveness } from "./responsiveness.ts";
import { measureScriptProfile } from "./script-profile.ts";
import { measureScriptTime } from "./script-time.ts";
import { measureStartUp } from "./start-up.ts";
import { measureTimeline } from "./timeline.ts";

const parts = new Map([
  ["start-up", measureStartUp],
  ["script", measureScriptTime],
  ["script-profile", measureScriptProfile],
  ["overhead", measureOverhead],
  ["profile", measureProfile],
  ["devtools", measureDevToolsCost],
  ["responsiveness", measureResponsiveness],
  ["timeline", measureTimeline],
]);

const asked = process.argv.slice(2);
if (asked.some((name) => !parts.has(name))) {
  console.error(`Choose from: ${[...parts.keys()].join(", ")}.`);
  process.exit(2);
}
for (const [name, measure] of parts) if (asked.length === 0 || asked.includes(name)) await measure();
