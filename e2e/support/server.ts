import { readFile } from "node:fs/promises";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname, extname, join, normalize } from "node:path";
import { build, type InlineConfig, mergeConfig } from "vite";
import { LIBRARIES, librariesUnderTest } from "./libraries.ts";

export const PROJECT_ROOT = join(import.meta.dirname, "../..");

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".map": "application/json",
};

export interface TestServer {
  origin: string;
  /** The URL of a file in the project, or of a library under test, such as `/node_modules/vue/dist/vue.global.js`. */
  url(path: string): string;
  /** Serves text at a path, typed by its extension, and answers with the URL. */
  serve(path: string, body: string, headers?: Record<string, string>): string;
  /** Serves a document at a fresh path. The doctype shares its first line, so line numbers hold. */
  page(html: string, headers?: Record<string, string>): string;
  route(path: string, listener: RequestListener): string;
  /** Serves a project file as a minified, source-mapped production bundle, and answers with the script's URL. */
  bundle(entry: string, overrides?: InlineConfig): Promise<string>;
  /** The path of every request so far. */
  requests: string[];
  close(): Promise<void>;
}

function contentType(path: string): Record<string, string> {
  return { "content-type": `${TYPES[extname(path)] ?? "text/plain"}; charset=utf-8` };
}

type Files = [name: string, text: string][];

async function bundleFiles(entry: string, overrides: InlineConfig): Promise<Files> {
  const config: InlineConfig = {
    configFile: false,
    root: PROJECT_ROOT,
    logLevel: "error",
    mode: "production",
    plugins: [librariesUnderTest()],
    define: { "process.env.NODE_ENV": '"production"' },
    build: {
      write: false,
      sourcemap: true,
      lib: { entry, formats: ["iife"], name: "bundle", fileName: () => "bundle.js" },
    },
  };
  return [await build(mergeConfig(config, overrides))]
    .flat()
    .flatMap((result) => ("output" in result ? result.output : []))
    .map((file) => [file.fileName, "code" in file ? file.code : Buffer.from(file.source).toString()]);
}

const bundles = new Map<string, Promise<Files>>();

/** Built once for a worker, unless it has plugins, whose settings cannot be compared. */
function sharedBundle(entry: string, overrides: InlineConfig): Promise<Files> {
  if (overrides.plugins?.length) return bundleFiles(entry, overrides);
  const key = JSON.stringify([entry, overrides]);
  const files = bundles.get(key) ?? bundleFiles(entry, overrides);
  bundles.set(key, files);
  return files;
}

/** Serves the project's files, and whatever a test adds, on loopback. */
export async function startServer(): Promise<TestServer> {
  const routes = new Map<string, RequestListener>();
  const requests: string[] = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://127.0.0.1");
    requests.push(pathname);
    const listener = routes.get(pathname);
    if (listener) return listener(request, response);
    const folder = pathname.startsWith("/node_modules/") ? dirname(LIBRARIES) : PROJECT_ROOT;
    const body = await readFile(join(folder, normalize(pathname))).catch(() => null);
    response.writeHead(body ? 200 : 404, contentType(pathname)).end(body ?? "Not found");
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const folders = new Map<Files, string>();
  let made = 0;

  const route: TestServer["route"] = (path, listener) => {
    routes.set(path, listener);
    return origin + path;
  };
  const serve: TestServer["serve"] = (path, body, headers) =>
    route(path, (_, response) => response.writeHead(200, { ...contentType(path), ...headers }).end(body));

  return {
    origin,
    requests,
    route,
    serve,
    url: (path) => origin + path,
    page: (html, headers) =>
      serve(`/page-${++made}.html`, `<!doctype html><link rel="icon" href="data:,">${html}`, headers),
    async bundle(entry, overrides = {}) {
      const files = await sharedBundle(entry, overrides);
      const folder = folders.get(files) ?? `/bundle-${++made}`;
      folders.set(files, folder);
      for (const [name, text] of files) serve(`${folder}/${name}`, text);
      return `${origin}${folder}/bundle.js`;
    },
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}
