import { prototypeNamed } from "../calls.ts";
import { ownKey } from "../closables.ts";
import { ledger, type Resource } from "../ledger.ts";
import { memberOf } from "./natives.ts";
import { acquireForHunt, huntCalls, huntConstructions } from "./until-hunt-ends.ts";

const signalingStateOf = memberOf<string>("RTCPeerConnection", "signalingState");
const contextOf = memberOf<object>("AudioNode", "context");
const stateOf = memberOf<AudioContextState>("BaseAudioContext", "state");
const loops = memberOf<boolean>("AudioBufferSourceNode", "loop");

export const peerConnections: Resource = {
  kind: "peer-connection",
  watch() {
    huntConstructions("RTCPeerConnection", (made: object, _, wrapper) =>
      acquireForHunt(peerConnections, made, wrapper),
    );
  },
  lasts: (_, connection: object) => signalingStateOf(connection) !== "closed",
};

/** Oscillators and looped buffers. A stop that is only scheduled counts as done. */
export const endlessSounds: Resource = {
  kind: "audio-source",
  watch() {
    const sources = prototypeNamed("AudioScheduledSourceNode");
    huntCalls(sources, "start", (source: object, _, wrapper) =>
      acquireForHunt(endlessSounds, source, wrapper),
    );
    huntCalls(
      prototypeNamed("AudioBufferSourceNode"),
      "start",
      (source: object, { 2: duration }: unknown[], wrapper) => {
        if (loops(source) && duration === undefined) acquireForHunt(endlessSounds, source, wrapper);
      },
    );
    huntCalls(sources, "stop", (source: object) => ledger.delete(ownKey(source)));
  },
  lasts: (_, source: object) => stateOf(contextOf(source)) !== "closed",
};
