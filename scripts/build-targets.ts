import { execFileSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { build } from "vite";
import { TEMPLATE_FILE } from "../core/report-page.ts";
import { bundleProbe } from "./bundle-probe.ts";
import { bundleReportPage } from "./bundle-report-page.ts";
import { pageScripts } from "./page-script-plugin.ts";

const root = resolve(import.meta.dirname, "..");
const inRoot = (path: string): string => resolve(root, path);

interface Target {
  /** The files and folders that it is made from, besides `COMMON_SOURCES`. */
  sources: string[];
  build(): Promise<unknown>;
}

const COMMON_SOURCES = ["content", "core", "scripts", "package.json"];

async function buildReportPage(): Promise<void> {
  const template = await bundleReportPage();
  mkdirSync(inRoot("dist/report"));
  writeFileSync(inRoot(`dist/report/${TEMPLATE_FILE}`), template);
}

/** It is built once, for the three targets that write reports. */
async function copyReportPage(folder: string): Promise<void> {
  await buildStale("report");
  copyFileSync(inRoot(`dist/report/${TEMPLATE_FILE}`), inRoot(`dist/${folder}/${TEMPLATE_FILE}`));
}

function extension(mode: "chrome" | "firefox"): Target {
  return {
    sources: ["extension", "panel", "manifest.json", "vite.config.ts"],
    async build() {
      await build({ configFile: inRoot("vite.config.ts"), mode, logLevel: "warn" });
      await copyReportPage(mode);
    },
  };
}

async function buildProbe(): Promise<void> {
  const { probe, reader } = await bundleProbe();
  writeFileSync(inRoot("dist/probe.js"), probe);
  writeFileSync(inRoot("dist/reader.js"), reader);
}

async function buildPlayground(): Promise<void> {
  await build({
    root: inRoot("playground"),
    logLevel: "warn",
    build: { outDir: inRoot("dist/playground"), emptyOutDir: true, minify: false, sourcemap: true },
  });
}

async function buildCli(): Promise<void> {
  const input = ["cli/main.ts", "cli/index.ts"].map(inRoot);
  await build({
    root,
    configFile: false,
    logLevel: "warn",
    publicDir: false,
    plugins: [pageScripts()],
    ssr: { noExternal: true, external: ["playwright-core"] },
    build: {
      ssr: true,
      target: "node20",
      outDir: "dist/cli",
      rolldownOptions: {
        input,
        output: { banner: ({ name }) => (name === "main" ? "#!/usr/bin/env node" : "") },
      },
    },
  });
  await copyReportPage("cli");
}

async function buildTypes(): Promise<void> {
  const tsc = inRoot("node_modules/typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-p", inRoot("scripts/tsconfig.types.json")], { stdio: "inherit" });
}

const targets = {
  probe: { sources: [], build: buildProbe },
  report: { sources: ["panel"], build: buildReportPage },
  chrome: extension("chrome"),
  firefox: extension("firefox"),
  playground: { sources: ["playground"], build: buildPlayground },
  cli: { sources: ["cli", "extension/sites", "manifest.json", "panel"], build: buildCli },
  types: { sources: ["cli"], build: buildTypes },
} satisfies Record<string, Target>;

export type TargetName = keyof typeof targets;
export const TARGET_NAMES = Object.keys(targets) as TargetName[];

function lastChange(path: string): number {
  if (/\.test\.tsx?$/.test(path)) return 0;
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(stats.mtimeMs, ...readdirSync(path).map((name) => lastChange(resolve(path, name))));
}

const stampOf = (name: TargetName): string => inRoot(`dist/.built/${name}`);
const outputOf = (name: TargetName): string => inRoot(name === "probe" ? "dist/probe.js" : `dist/${name}`);

/** Vitest sets NODE_ENV, and tests must run the build that ships. */
async function inProduction(work: () => Promise<unknown>): Promise<void> {
  const { NODE_ENV = "production" } = process.env;
  process.env.NODE_ENV = "production";
  try {
    await work();
  } finally {
    process.env.NODE_ENV = NODE_ENV;
  }
}

export async function buildTarget(name: TargetName): Promise<void> {
  const startedAt = new Date();
  const stamp = stampOf(name);
  mkdirSync(dirname(stamp), { recursive: true });
  for (const old of [stamp, outputOf(name)]) rmSync(old, { recursive: true, force: true });
  await inProduction(targets[name].build);
  writeFileSync(stamp, "");
  // Dated from the start, so that a file saved during the build counts as newer.
  utimesSync(stamp, startedAt, startedAt);
}

export function isStale(name: TargetName): boolean {
  const changes = [...COMMON_SOURCES, ...targets[name].sources].map((source) => lastChange(inRoot(source)));
  return !existsSync(outputOf(name)) || Math.max(...changes) >= lastChange(stampOf(name));
}

export async function buildStale(...names: TargetName[]): Promise<void> {
  for (const name of names) if (isStale(name)) await buildTarget(name);
}
