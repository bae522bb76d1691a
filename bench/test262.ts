// Runs Test262's collection tests with and without the probe: `npm run test262 -- PATH_TO_A_CHECKOUT`.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { openUnattended, type UnattendedTab } from "../cli/browser/unattended.ts";
import { openProbePage } from "../e2e/support/probe-page.ts";
import { startServer } from "../e2e/support/server.ts";

const SUITES = [
  "Map",
  "Set",
  "WeakMap",
  "WeakSet",
  "MapIteratorPrototype",
  "SetIteratorPrototype",
  // The probe wraps these too.
  "Proxy",
  "Function/prototype/toString",
];

/** Each test gets a realm of its own: a blank frame, in which the probe runs as it does in the page. */
const HOST = `<body><script>
  function createRealm() {
    const global = document.body.appendChild(document.createElement("iframe")).contentWindow;
    return (global.$262 = { global, createRealm, evalScript: global.eval });
  }
  function run(source, expectsProbe) {
    const { global } = createRealm();
    let failure = "__KEYHOLE__" in global === expectsProbe ? null : "the realm has the wrong set-up";
    global.onerror = (message) => ((failure = message), true);
    const script = global.document.createElement("script");
    script.text = source;
    global.document.body.append(script);
    document.body.replaceChildren();
    return failure;
  }
</script>`;

const checkout = process.argv[2] ?? "";
if (!existsSync(join(checkout, "harness/assert.js"))) {
  console.error("Give the path of a checkout of tc39/test262: npm run test262 -- PATH");
  process.exit(2);
}

function listIn(source: string, field: string): string[] {
  return new RegExp(`^${field}: \\[(.*)\\]`, "m").exec(source)?.[1]?.split(/,\s*/) ?? [];
}

/** The test with its harness, once for each mode that it allows. */
function scriptsOf(file: string): string[] {
  const source = readFileSync(file, "utf8");
  const flags = listIn(source, "flags");
  if (flags.includes("module") || file.endsWith("_FIXTURE.js")) return [];
  const harness = ["assert.js", "sta.js", ...listIn(source, "includes")];
  const script = [...harness.map((name) => readFileSync(join(checkout, "harness", name), "utf8")), source];
  const sloppy = flags.includes("onlyStrict") ? [] : [""];
  const strict = flags.includes("noStrict") ? [] : ['"use strict";'];
  return [...sloppy, ...strict].map((directive) => [directive, ...script].join("\n"));
}

const open = (): Promise<UnattendedTab> => openUnattended({ sandbox: false }, console.error);
const [server, first, second] = await Promise.all([startServer(), open(), open()]);
const url = server.page(HOST);
const bare = await openProbePage(first.tab, url, { probe: false });
const wrapped = await openProbePage(second.tab, url);

for (const suite of SUITES) {
  const folder = join(checkout, "test/built-ins", suite);
  const passed = { runs: 0, native: 0, probe: 0 };
  for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    for (const script of file.endsWith(".js") ? scriptsOf(join(folder, file)) : []) {
      const [native, probe] = await Promise.all([
        bare.evaluate(`run(${JSON.stringify(script)}, false)`),
        wrapped.evaluate(`run(${JSON.stringify(script)}, true)`),
      ]);
      passed.runs++;
      passed.native += Number(native === null);
      passed.probe += Number(probe === null);
      if ((native === null) === (probe === null)) continue;
      console.log(`  differs: ${suite}/${file}: ${probe ?? "passes only with the probe"}`);
      process.exitCode = 1;
    }
  }
  console.log(
    `${suite}: ${passed.runs} runs; ${passed.native} pass natively, ${passed.probe} with the probe`,
  );
}
await Promise.all([first.close(), second.close(), server.close()]);
