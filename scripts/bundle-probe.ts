import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { type Identifier, type Node, parse } from "acorn";
import { full, simple } from "acorn-walk";
import { PROBE_GLOBAL } from "../core/protocol/wire.ts";
import { bundleForPage } from "./bundle-script.ts";

const inContent = (file: string): string => resolve(import.meta.dirname, "../content", file);

const EXPORT =
  /Object\.defineProperty\(exports,"([\w$]+)",\{enumerable:!0,get:function\(\)\{return(.+?)\}\}\)/g;

/** By name alone, so a local variable can make a constant pass for one. */
function reassignedIn(chunk: string): Set<string> {
  const names = new Set<string>();
  const note = (target: Node): void =>
    full(target, (node) => {
      if (node.type === "Identifier") names.add((node as Identifier).name);
    });
  simple(parse(chunk, { ecmaVersion: "latest" }), {
    AssignmentExpression: ({ left }) => left.type !== "MemberExpression" && note(left),
    UpdateExpression: ({ argument }) => argument.type !== "MemberExpression" && note(argument),
  });
  return names;
}

/** Defining some 130 exports one by one would slow every start, so they are made when the reader asks. */
function withLazyExports(chunk: string): string {
  const reassigned = reassignedIn(chunk);
  const members = [...chunk.matchAll(EXPORT)].map(([, name, value = ""]) =>
    reassigned.has(value.trim()) ? `get ${name}(){return${value}}` : `${name}:${value.trim()}`,
  );
  const body = chunk.replace(EXPORT, "0");
  if (/(?<!["`])\bexports\b/.test(body))
    throw new Error("The probe has an export of a form that is not made lazy.");
  return `${body};function probeExports(){return{${members}}}`;
}

/** One wider character would double the script in memory. They are all in strings, where an escape is the same. */
function inAscii(script: string): string {
  return script.replace(/[^\0-~]/g, (wide) => `\\u${wide.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/**
 * The probe and its reader are two chunks of one CommonJS build, so that the reader can import the probe's
 * modules. Each is wrapped as a classic script, and `ProbeApi.link` stands in for `require`.
 */
export async function bundleProbe(): Promise<{ probe: string; reader: string }> {
  const chunks = await bundleForPage(
    { entry: { start: inContent("probe.iife.ts"), reader: inContent("reader.ts") }, formats: ["cjs"] },
    { minifyInternalExports: true, codeSplitting: { groups: [{ name: "probe", test: /probe\.iife/ }] } },
  );
  const [probe = "", reader] = ["probe", "reader"].map(
    (name) => chunks.find((chunk) => chunk.name === name)?.code,
  );
  const build = JSON.stringify(createHash("sha256").update(`${probe}${reader}`).digest("hex").slice(0, 8));
  return {
    // A second copy must not even run its modules' top levels, whose Maps the first would record.
    // The parentheses have the engine compile the function at once, instead of parsing it twice.
    probe: inAscii(
      `typeof ${PROBE_GLOBAL}>"u"&&(function probeScript(PROBE_BUILD){${withLazyExports(probe)}})(${build});`,
    ),
    reader: `this.${PROBE_GLOBAL}?.link(${build},function(require){${reader}});`,
  };
}
