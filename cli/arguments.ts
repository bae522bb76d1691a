import { type ParseArgsConfig, parseArgs } from "node:util";
import { DEFAULT_CYCLES, DEFAULT_TIMEOUT_MS, FEWEST_CYCLES, MOST_CYCLES } from "../core/hunt/limits.ts";

const DEFAULT_TIMEOUT_SECONDS = DEFAULT_TIMEOUT_MS / 1000;

export const USAGE = `Keyhole names the collection or directive that leaks, and the line that fills it.

Usage:
  keyhole [URL]                  Open a browser with the extension, on URL or the playground
  keyhole check URL|FILE         Hunt for leaks, headless
      --step EXPR                One cycle: an expression, run in the page and awaited
      --scenario FILE            Or a module exporting step(page), and setup(page) for logging in
      --ready EXPR               Wait for this expression before the first cycle
      --iterations N             Measured cycles, at least ${FEWEST_CYCLES} (default ${DEFAULT_CYCLES})
      --warm-up N                Cycles before the baseline (default: 2 to 50, more if they are quick)
      --timeout SECONDS          Limit for loading, and for each step (default ${DEFAULT_TIMEOUT_SECONDS})
      --ignore NAME              Leave out findings with this name or id; may be repeated
      --json FILE                Save the report
  keyhole show FILE              Print a saved report
      --markdown                 As Markdown
  keyhole --help | --version

check exits with 0 if no leak is confirmed, 1 if one is, and 2 on an error.`;

export interface CheckCommand {
  name: "check";
  target: string;
  action: { step: string } | { scenario: string };
  ready: string | undefined;
  iterations: number | undefined;
  warmUp: number | undefined;
  timeoutSeconds: number;
  ignore: string[];
  json: string | undefined;
}

export type Command =
  | { name: "help" | "version" }
  | { name: "open"; url: string | undefined }
  | { name: "show"; file: string; markdown: boolean }
  | CheckCommand;

export class UsageError extends Error {}

type Options = NonNullable<ParseArgsConfig["options"]>;
type Parsed<Flags extends Options> = ReturnType<typeof parseArgs<{ options: Flags; allowPositionals: true }>>;

function parse<Flags extends Options>(args: string[], options: Flags): Parsed<Flags> {
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const type = Object.hasOwn(options, token.name) ? options[token.name]?.type : undefined;
    if (!type) throw new UsageError(`Unknown option ${token.rawName}.`);
    if (type === "boolean" && token.inlineValue) throw new UsageError(`${token.rawName} takes no value.`);
    if (type === "string" && (!token.value || (!token.inlineValue && token.value.startsWith("--")))) {
      throw new UsageError(`${token.rawName} needs a value.`);
    }
  }
  return parseArgs({ args, options, strict: false }) as Parsed<Flags>;
}

function onlyOperand([operand, extra]: string[], missing: string): string {
  if (!operand) throw new UsageError(missing);
  if (extra !== undefined) throw new UsageError(`Unexpected argument "${extra}".`);
  return operand;
}

function wholeNumber(
  flag: string,
  text: string | undefined,
  least: number,
  most: number,
): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new UsageError(`${flag} takes a whole number from ${least} to ${most}, not "${text}".`);
}

function parseCheck(args: string[]): CheckCommand {
  const text = { type: "string" } as const;
  const { values, positionals } = parse(args, {
    step: text,
    scenario: text,
    ready: text,
    iterations: text,
    "warm-up": text,
    timeout: text,
    ignore: { type: "string", multiple: true },
    json: text,
  });
  const target = onlyOperand(positionals, "check needs a URL or an HTML file.");
  const { step, scenario } = values;
  const action = step ? { step } : scenario ? { scenario } : undefined;
  if (!action) throw new UsageError("check needs --step EXPR or --scenario FILE: the action to repeat.");
  if (step && scenario) throw new UsageError("Give --step or --scenario, not both.");
  return {
    name: "check",
    target,
    action,
    ready: values.ready,
    iterations: wholeNumber("--iterations", values.iterations, FEWEST_CYCLES, MOST_CYCLES),
    warmUp: wholeNumber("--warm-up", values["warm-up"], 1, MOST_CYCLES),
    timeoutSeconds: wholeNumber("--timeout", values.timeout, 1, 86_400) ?? DEFAULT_TIMEOUT_SECONDS,
    ignore: values.ignore ?? [],
    json: values.json,
  };
}

export function parseCommand(args: string[]): Command {
  const [first, ...rest] = args;
  if (first === "help" || args.includes("--help") || args.includes("-h")) return { name: "help" };
  if (args.includes("--version") || args.includes("-v")) return { name: "version" };
  if (first === "check") return parseCheck(rest);
  if (first === "show") {
    const { values, positionals } = parse(rest, { markdown: { type: "boolean" } });
    const file = onlyOperand(positionals, "show needs a report file.");
    return { name: "show", file, markdown: values.markdown ?? false };
  }
  if (first !== undefined && /^[a-z]+$/i.test(first) && first !== "localhost") {
    throw new UsageError(`Unknown command "${first}". The commands are check and show.`);
  }
  const { positionals } = parse(args, {});
  return {
    name: "open",
    url: positionals.length === 0 ? undefined : onlyOperand(positionals, "The URL is empty."),
  };
}
