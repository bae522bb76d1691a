import { readdir, readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { builtFile } from "./browser/built-files.ts";

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".map": "application/json",
  ".svg": "image/svg+xml",
};

export interface PlaygroundServer {
  url: string;
  close(): Promise<void>;
}

/** By URL path. Reading them all first means that no request ever names a file. */
async function readPlayground(folder: string): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  for (const name of await readdir(folder, { recursive: true }).catch(() => [])) {
    if (extname(name) in TYPES)
      files.set(`/${name.replaceAll(sep, "/")}`, await readFile(join(folder, name)));
  }
  if (files.has("/index.html")) return files;
  throw new Error(`The playground is not built: ${folder} has no index.html. Run "npm run build".`);
}

/** Serves the built playground on loopback; on any free port unless one is given. */
export async function servePlayground(port = 0): Promise<PlaygroundServer> {
  const files = await readPlayground(builtFile("playground"));
  const server = createServer((request, response) => {
    const [asked = "/"] = (request.url ?? "/").split("?");
    const path = asked === "/" ? "/index.html" : asked;
    const body = files.get(path);
    if (!body) response.writeHead(404, { "content-type": "text/plain" }).end("Not found");
    else response.writeHead(200, { "content-type": `${TYPES[extname(path)]}; charset=utf-8` }).end(body);
  });
  await new Promise<void>((resolve, reject) =>
    server.once("error", reject).listen(port, "127.0.0.1", resolve),
  );
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}
