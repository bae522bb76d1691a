import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { preview } from "vite";
import { installDependencies } from "../../scripts/install-dependencies.js";
import { buildApp, type Variant } from "./build-apps.ts";

export interface AppServer {
  /** Builds the application if this server has not yet. Await `ready` in it, then call `step()` for each cycle. */
  urlOf(name: string, variant: Variant): Promise<string>;
  close(): Promise<void>;
}

/** Installs the applications' packages if they are missing, and serves their builds on loopback. */
export async function serveApps(): Promise<AppServer> {
  installDependencies("bench/scoreboard");
  const outDir = join(import.meta.dirname, "dist");
  mkdirSync(outDir, { recursive: true });
  const server = await preview({
    configFile: false,
    root: import.meta.dirname,
    appType: "mpa",
    build: { outDir },
    preview: { host: "127.0.0.1", port: 0 },
  });
  const builds = new Map<string, Promise<void>>();
  return {
    async urlOf(name, variant) {
      const folder = `${name}.${variant}`;
      if (!builds.has(folder)) builds.set(folder, buildApp(name, variant, join(outDir, folder)));
      await builds.get(folder);
      return `${server.resolvedUrls?.local[0]}${folder}/?v=${variant}`;
    },
    close: () => server.close(),
  };
}
