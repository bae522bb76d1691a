import { closable } from "./closables.ts";

export const audioContexts = closable("audio-context", "AudioContext", "close");
