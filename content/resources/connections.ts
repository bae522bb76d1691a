import { closable } from "./closables.ts";

export const sockets = closable("socket", "WebSocket", "close", true);
export const eventSources = closable("event-source", "EventSource", "close", true);
export const channels = closable("channel", "BroadcastChannel", "close");
