import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { builtFile } from "../cli/browser/built-files.ts";
import { ensureBrowser } from "../cli/browser/find-browser.ts";
import { QUIET_FLAGS } from "../cli/browser/launch.ts";
import { installDependencies } from "../scripts/install-dependencies.js";

/** One leak, as a tool prints it. */
export interface Reported {
  text: string;
  isFirst: boolean;
}

export interface Outcome {
  /** From the start of the process to its exit. */
  seconds: number;
  verdict: string;
  /** Empty where the verdict is no leak, and null where the run failed. */
  reported: Reported[] | null;
}

/** Hunts on a page that has `ready` and `step()`, with the tool's defaults: seven measured cycles for both. */
export type Tool = (url: string) => Promise<Outcome>;

const FUITE = join(import.meta.dirname, "scoreboard/node_modules/fuite/src/cli.cjs");

const FUITE_SCENARIO = `
export const setup = (page) => page.evaluate("ready.then(() => {})");
export const iteration = (page) => page.evaluate("step()");
`;

interface Finished {
  seconds: number;
  code: unknown;
  stdout: string;
  stderr: string;
}

function timed(
  program: string,
  args: string[],
  env: NodeJS.ProcessEnv = {},
  cwd?: string,
): Promise<Finished> {
  const startedAt = performance.now();
  const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 28 };
  return new Promise((resolve) => {
    execFile(program, args, options, (error, stdout, stderr) => {
      const seconds = (performance.now() - startedAt) / 1000;
      resolve({ seconds, code: error ? error.code : 0, stdout: stripVTControlCharacters(stdout), stderr });
    });
  });
}

export const runKeyhole: Tool = async (url) => {
  const args = [builtFile("cli/main.js"), "check", url, "--ready", "ready", "--step", "step()"];
  const { seconds, code, stdout, stderr } = await timed(process.execPath, args);
  if (code !== 0 && code !== 1) throw new Error(`keyhole check failed:\n${stderr}`);
  const reported = stdout
    .split(/^\d+\. /m)
    .filter((text) => text.startsWith("Confirmed"))
    .map((text, rank) => ({ text, isFirst: rank === 0 }));
  return { seconds, verdict: /^1\. Confirmed: (.*) \(/m.exec(stdout)?.[1] ?? "none", reported };
};

/** fuite prints a table for each kind of leak and no ranking among them, so every table's top row counts as first. */
function rowsOfTables(stdout: string): Reported[] {
  return stdout
    .split(/^Leaking /m)
    .slice(1)
    .flatMap((table) =>
      table
        .split(/^╟.*$/m)
        .slice(1)
        .map((text, rank) => ({ text, isFirst: rank === 0 })),
    );
}

/** fuite is among the scoreboard's packages. It gets the browser that Keyhole uses, and downloads none. */
export async function installFuite(): Promise<{ run: Tool; remove(): Promise<void> }> {
  installDependencies("bench/scoreboard");
  const folder = await mkdtemp(join(tmpdir(), "keyhole-fuite-"));
  const remove = (): Promise<void> => rm(folder, { recursive: true, force: true });
  const env = { PUPPETEER_EXECUTABLE_PATH: await ensureBrowser() };
  await writeFile(join(folder, "scenario.mjs"), FUITE_SCENARIO);
  // As root, Keyhole's browser has no sandbox either.
  const browserFlags = [...QUIET_FLAGS, "--no-sandbox"].map((flag) => `--browser-arg=${flag}`);
  const run: Tool = async (url) => {
    const args = [FUITE, url, "--scenario", "scenario.mjs", ...browserFlags];
    const { seconds, code, stdout, stderr } = await timed(process.execPath, args, env, folder);
    const detected = /Leak detected: (Yes|No)/.exec(stdout)?.[1];
    if (code !== 0 || !detected) {
      console.error(`fuite failed on ${url}:\n${stderr}${stdout}`.slice(0, 1_500));
      return { seconds, verdict: "failed", reported: null };
    }
    if (detected === "No") return { seconds, verdict: "no leak", reported: [] };
    return { seconds, verdict: "leak", reported: rowsOfTables(stdout) };
  };
  return { run, remove };
}
