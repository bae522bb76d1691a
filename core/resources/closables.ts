import type { FindingKind } from "../findings/kinds.ts";
import type { Describe } from "./wording.ts";

function closable(kind: FindingKind, noun: string, closer = "close", fate = "never closed"): Describe {
  return ({ detail }) => ({
    kind,
    name: detail,
    noun,
    fate,
    verb: "Created",
    remedy: `Call \`${closer}()\` on teardown. Where a library made it, call that library's own teardown, such as \`destroy()\`.`,
    suspectFrom: 5,
  });
}

export const workers = closable("workers", "worker", "terminate", "never terminated");
export const sockets = closable("web-sockets", "socket");
export const eventSources = closable("event-sources", "connection");
export const channels = closable("channels", "channel");
export const audioContexts = closable("audio-contexts", "context");
export const peerConnections = closable("peer-connections", "connection");

export const audioSources: Describe = ({ detail }) => ({
  kind: "audio-sources",
  name: detail,
  noun: "sound",
  fate: "never stopped",
  verb: "Started",
  remedy: "Call its `stop()` on teardown. Turning its gain down does not end it.",
});
