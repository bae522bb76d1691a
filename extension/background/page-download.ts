import type { ProbeApi } from "../../core/protocol/wire.ts";

export interface DownloadRequest {
  probeName: string;
  url: string;
  frameOrigin: string;
  init: RequestInit;
  timeout: number;
  mostBytes: number;
  partBytes: number;
  /** Under this symbol the page's global object keeps a large response until its release. */
  key: string;
  step: "start" | "next" | "release";
}

/** `start` answers with a small response's text, or a large one's Blob URL. `next` reads that Blob in parts. */
export interface DownloadReply {
  text?: string;
  blobUrl?: string;
  isLast?: boolean;
}

/**
 * Runs in the page's own world, the only one where its CSP binds. The origin check keeps a late request from
 * running in the document that followed.
 */
export async function download(request: DownloadRequest): Promise<DownloadReply | null> {
  if (window.origin !== request.frameOrigin) return null;
  type Kept = { rest: Blob; decoder: TextDecoder; revoke(): void };
  const globals = window as unknown as Record<symbol, Kept | undefined> & Record<string, ProbeApi>;
  const key = Symbol.for(request.key);

  async function start(probe: ProbeApi): Promise<DownloadReply | null> {
    const init = { ...request.init, signal: AbortSignal.timeout(request.timeout) };
    const response = await probe.fetch(request.url, init);
    const reader = response.body?.getReader();
    if (!reader) return null;
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    let bytes = 0;
    while (response.ok && bytes <= request.mostBytes) {
      const { done, value } = await reader.read();
      if (done) return bytes > request.partBytes ? keep(probe, new Blob(chunks)) : decode(chunks);
      chunks.push(value);
      bytes += value.byteLength;
      // From the cache, every chunk would be read in one task.
      if (bytes > request.partBytes) await globalThis.scheduler?.yield?.();
    }
    await reader.cancel();
    return null;
  }

  function decode(chunks: Uint8Array[]): DownloadReply {
    const decoder = new TextDecoder();
    return {
      text: chunks.map((chunk) => decoder.decode(chunk, { stream: true })).join("") + decoder.decode(),
    };
  }

  function keep(probe: ProbeApi, blob: Blob): DownloadReply {
    const { url, revoke } = probe.objectUrl(blob);
    const kept: Kept = { rest: blob, decoder: new TextDecoder(), revoke };
    Object.defineProperty(globals, key, { value: kept, configurable: true });
    return { blobUrl: url };
  }

  async function nextPart(kept: Kept): Promise<DownloadReply> {
    const part = await kept.rest.slice(0, request.partBytes).arrayBuffer();
    kept.rest = kept.rest.slice(request.partBytes);
    const isLast = kept.rest.size === 0;
    return { text: kept.decoder.decode(part, { stream: !isLast }), isLast };
  }

  try {
    if (request.step === "start") return await start(globals[request.probeName] as ProbeApi);
    const kept = globals[key] as Kept;
    if (request.step === "next") return await nextPart(kept);
    delete globals[key];
    kept.revoke();
    return null;
  } catch {
    return null;
  }
}
