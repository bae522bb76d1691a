import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Frame } from "playwright-core";
import { REPORT_FORMAT, REPORT_VERSION } from "../../core/report/format.ts";

const NAMES = ["x-table", "x-row", "x-cell", "x-tooltip", "x-toast"];
const ROWS = 8;
export const EVENTS_PER_ROUND = 50;

/** Rounds of a table that loads, changes and unloads with its rows. Every round leaves two bindings loaded. */
function makeEvents(rounds: number) {
  const events = [];
  const log = (phase, directive, binding, parent, at, more = {}) =>
    events.push({
      ...{ number: events.length, phase, directive, binding, parent, at, duration: 0.1 },
      ...{ depth: directive % 4, element: `<div id="n${binding}">`, match: "attribute", unbalanced: false },
      ...{ options: `index: ${binding}`, before: null, error: null, errorStack: null, ...more },
    });
  for (let round = 0; round < rounds; round++) {
    const [table, at] = [round * 20, 1000 + round * 50];
    const rows = Array.from({ length: ROWS }, (_, index) => table + 1 + index * 2);
    log("load", 0, table, null, at);
    for (const row of rows) {
      log("load", 1, row, table, at + 1);
      log("load", 2, row + 1, row, at + 1);
    }
    log("load", 3, table + 18, table + 16, at + 2);
    log("load", 4, table + 19, null, at + 3, { error: round % 400 === 7 ? "Error: no room" : null });
    for (let alter = 0; alter < 14; alter++) log("alter", 1, rows[alter % ROWS], table, at + 10 + alter);
    for (const row of rows) {
      log("unload", 2, row + 1, row, at + 40);
      log("unload", 1, row, table, at + 40);
    }
    log("unload", 0, table, null, at + 41);
  }
  return events;
}

/** Opens in the panel a report of this many directive events, a multiple of `EVENTS_PER_ROUND`. */
export async function importLargeReport(panel: Frame, count: number, droppedEvents = 0): Promise<void> {
  const directiveEvents = makeEvents(count / EVENTS_PER_ROUND);
  const directives = NAMES.map((name, id) => {
    const [loads, alters, unloads] = ["load", "alter", "unload"].map(
      (phase) => directiveEvents.filter((event) => event.directive === id && event.phase === phase).length,
    );
    const counts = { loads, alters, unloads, live: loads - unloads, errors: 0, duration: 0 };
    return { id, name, framework: "Alpine", stack: null, builtIn: id === 4, faults: [], ...counts };
  });
  const report = { format: REPORT_FORMAT, version: REPORT_VERSION, url: "http://127.0.0.1/", findings: [] };
  // Playwright would pass a buffer through a script in the panel, as Base64.
  const folder = await mkdtemp(join(tmpdir(), "keyhole-report-"));
  const file = join(folder, "large.json");
  await writeFile(file, JSON.stringify({ ...report, directives, directiveEvents, droppedEvents }));
  await panel.locator("input[type=file]").setInputFiles(file);
  await panel.getByRole("tab", { name: "Directives" }).click();
  await panel.getByText(`${count.toLocaleString("en-US")} events`).waitFor();
  await rm(folder, { recursive: true });
}
