import { mkdir, mkdtemp, realpath, rm, symlink, writeFile } from "node:fs/promises";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createServer, type InlineConfig } from "vite";
import { onTestFinished } from "vitest";
import webpack from "webpack";
import WebpackDevServer from "webpack-dev-server";
import { LIBRARIES } from "../support/libraries.ts";

export interface DevServer {
  url: string;
  /** Saves a file, as an editor would. */
  save(name: string, text: string): Promise<void>;
}

/** File names and their text. The entry point is index.js, and the libraries under test can be imported. */
export type Project = Record<string, string>;

async function writeProject(project: Project, script: string): Promise<[string, DevServer["save"]]> {
  const root = await realpath(await mkdtemp(join(tmpdir(), "keyhole-dev-server-")));
  onTestFinished(() => rm(root, { recursive: true, force: true }));
  await symlink(LIBRARIES, join(root, "node_modules"), "junction");
  const save: DevServer["save"] = async (name, text) => {
    await mkdir(dirname(join(root, name)), { recursive: true });
    await writeFile(join(root, name), text);
  };
  const page = `<!doctype html><link rel="icon" href="data:,"><main></main>${script}`;
  const files = { ...project, "index.html": page, "package.json": '{"name":"app"}' };
  await Promise.all(Object.entries(files).map(([name, text]) => save(name, text)));
  return [root, save];
}

/** It stops when the test ends. */
export async function startVite(project: Project, config: InlineConfig = {}): Promise<DevServer> {
  const [root, save] = await writeProject(project, '<script type="module" src="/index.js"></script>');
  const server = await createServer({
    root,
    cacheDir: join(root, ".vite"),
    configFile: false,
    logLevel: "error",
    server: { host: "127.0.0.1", port: 0 },
    ...config,
  });
  onTestFinished(() => server.close());
  await server.listen();
  return { url: server.resolvedUrls?.local[0] ?? "", save };
}

/** It stops when the test ends. */
export async function startWebpack(project: Project, devtool: string): Promise<DevServer> {
  const [root, save] = await writeProject(project, '<script src="/main.js"></script>');
  const compiler = webpack({
    context: root,
    entry: "./index.js",
    mode: "development",
    devtool,
    stats: "none",
    infrastructureLogging: { level: "error" },
  });
  const server = new WebpackDevServer(
    { host: "127.0.0.1", port: 0, hot: true, static: { directory: root, watch: false } },
    compiler,
  );
  onTestFinished(() => server.stop());
  await server.start();
  const address = server.server?.address() as AddressInfo;
  return { url: `http://127.0.0.1:${address.port}/`, save };
}
