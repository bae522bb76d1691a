import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { fileError } from "../files.ts";

/** What the module given to `keyhole check --scenario` exports. */
export interface Scenario<YourPage = Page> {
  /** Runs once, after the page has loaded: log in here. It may navigate. */
  setup?(page: YourPage): unknown;
  /** One cycle, which should end where it began. */
  step(page: YourPage): unknown;
}

type Exports = Record<string, unknown>;

/** Takes named exports, a default object as CommonJS gives, or a default function as the step. */
export async function loadScenario(file: string): Promise<Scenario> {
  const path = resolve(file);
  await stat(path).catch((thrown) => {
    throw fileError(`Cannot read the scenario ${file}`, thrown);
  });
  const named: Exports = await import(/* @vite-ignore */ pathToFileURL(path).href).catch((cause) => {
    throw new Error(`Cannot load the scenario ${file}: ${cause instanceof Error ? cause.message : cause}`, {
      cause,
    });
  });
  const byDefault =
    typeof named.default === "function" ? { step: named.default } : (named.default as Exports);
  const { setup, iteration, step = iteration }: Exports = { ...byDefault, ...named };
  if (typeof step !== "function") throw new Error(`The scenario ${file} must export a function step(page).`);
  if (setup !== undefined && typeof setup !== "function") {
    throw new Error(`The scenario ${file} exports a setup that is not a function.`);
  }
  return { setup, step } as Scenario;
}
