import type { Cdp } from "../../core/host.ts";
import { encodingOf } from "../../core/json-text.ts";

const CHUNK_BYTES = 4_000_000;

/** XMLHttpRequest, since `fetch` cannot read the files beside a local page. Without its type, a Blob is read as bytes. */
function requestExpression(url: string): string {
  return `new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.onloadend = () => resolve(request.status < 400 && request.response?.slice());
    request.open("GET", ${JSON.stringify(url)});
    request.responseType = "blob";
    request.timeout = 15000;
    request.send();
  })`;
}

async function readBlob(cdp: Cdp, objectId: string): Promise<Buffer> {
  const { uuid } = await cdp.send<{ uuid: string }>("IO.resolveBlob", { objectId });
  const handle = `blob:${uuid}`;
  const chunks: Buffer[] = [];
  try {
    for (let isRead = false; !isRead; ) {
      const { data, base64Encoded, eof } = await cdp.send<{
        data: string;
        base64Encoded?: boolean;
        eof: boolean;
      }>("IO.read", { handle, size: CHUNK_BYTES });
      chunks.push(Buffer.from(data, base64Encoded ? "base64" : "utf8"));
      isRead = eof;
    }
    return Buffer.concat(chunks);
  } finally {
    await Promise.all([cdp.send("IO.close", { handle }), cdp.send("Runtime.releaseObject", { objectId })]);
  }
}

/**
 * Requests a URL from one of the page's worlds; null if that fails. The answer stays in the browser's process as a Blob:
 * as a string, a large source map would hold the page's thread up for a second.
 */
export async function requestText(cdp: Cdp, contextId: number, url: string): Promise<string | null> {
  const params = { expression: requestExpression(url), contextId, awaitPromise: true };
  const { result } = await cdp.send<{ result: { subtype?: string; objectId?: string } }>(
    "Runtime.evaluate",
    params,
  );
  if (!result.objectId || result.subtype === "error") return null;
  const bytes = await readBlob(cdp, result.objectId);
  return new TextDecoder(encodingOf(bytes)).decode(bytes) || null;
}
