import { type ParseArgsConfig, parseArgs } from "node:util";
import { DEFAULT_MAX_LINKS } from "../core/flows/link-choice.ts";
import { DEFAULT_CYCLES, DEFAULT_TIMEOUT_MS, FEWEST_CYCLES, MOST_CYCLES } from "../core/hunt/limits.ts";

const DEFAULT_TIMEOUT_SECONDS = DEFAULT_TIMEOUT_MS / 1000;

const MOST_LINKS = 1_000;
const BYTES_IN: Record<string, number> = {
  "": 1,
  k: 1e3,
  m: 1e6,
  g: 1e9,
  ki: 2 ** 10,
  mi: 2 ** 20,
  gi: 2 ** 30,
};

/** It fits 24 lines of 80 columns, with the prompt. */
export const USAGE = `Keyhole names what leaks in a web page, and the line that fills it.

keyhole [URL]             Open a browser with the extension, or the playground
keyhole show FILE         Print a saved report; --markdown, --html FILE
keyhole check URL|FILE    Hunt for leaks, by following each link and going back
  --link SELECTOR         Follow only these links
  --max-links N           Follow this many at most (${DEFAULT_MAX_LINKS})
  --step EXPR             Or repeat an expression, run in the page and awaited
  --scenario FILE         Or a Chrome Recorder .json, or a module's step(page)
  --ready EXPR            Wait for this before the first cycle
  --storage-state FILE    Start signed in, from Playwright's saved state
  --iterations N          Measured cycles (${DEFAULT_CYCLES})
  --warm-up N             Cycles before measuring (more if they are quick)
  --timeout SECONDS       Limit for loading, and for each step (${DEFAULT_TIMEOUT_SECONDS})
  --baseline REPORT       Fail only on leaks that are new or clearly worse
  --allow SIZE            Accept leaks under this size a cycle, such as 2KB
  --ignore NAME           Leave out findings with this name or id; repeatable
  --json, --html FILE     Save the report as data, or as a page
  --headed                Show the browser
  --no-sandbox            Run the browser without its sandbox; keyhole [URL] too

check exits with 0 if no leak is confirmed, 1 if one is, and 2 on an error.
keyhole --version prints the version.`;

export interface CheckCommand {
  name: "check";
  /** A recording can do without. */
  target: string | undefined;
  action:
    | { step: string }
    | { scenario: string }
    | { links: { maxLinks: number; selector: string | undefined } };
  ready: string | undefined;
  storageState: string | undefined;
  iterations: number | undefined;
  warmUp: number | undefined;
  timeoutSeconds: number;
  baseline: string | undefined;
  /** In bytes a cycle. */
  allow: number | undefined;
  ignore: string[];
  json: string | undefined;
  html: string | undefined;
  headed: boolean;
  sandbox: boolean;
}

export interface ShowCommand {
  name: "show";
  file: string;
  markdown: boolean;
  html: string | undefined;
}

export type Command =
  | { name: "help" | "version" }
  | { name: "open"; url: string | undefined; sandbox: boolean }
  | ShowCommand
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

function size(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?([kmg]i?)?b?$/i.exec(text.trim()) ?? [];
  if (amount) return Number(amount) * (BYTES_IN[unit.toLowerCase()] ?? 1);
  throw new UsageError(`${flag} takes a size such as 500, 2KB or 1.5MB, not "${text}".`);
}

const TEXT = { type: "string" } as const;
const TEXTS = { type: "string", multiple: true } as const;
const SWITCH = { type: "boolean" } as const;

const CHECK_OPTIONS = {
  link: TEXTS,
  "max-links": TEXT,
  step: TEXT,
  scenario: TEXT,
  ready: TEXT,
  "storage-state": TEXT,
  iterations: TEXT,
  "warm-up": TEXT,
  timeout: TEXT,
  baseline: TEXT,
  allow: TEXT,
  ignore: TEXTS,
  json: TEXT,
  html: TEXT,
  headed: SWITCH,
  "no-sandbox": SWITCH,
};

function actionOf(values: Parsed<typeof CHECK_OPTIONS>["values"]): CheckCommand["action"] {
  const { step, scenario, link } = values;
  const maxLinks = wholeNumber("--max-links", values["max-links"], 1, MOST_LINKS);
  const action = step ? { step } : scenario ? { scenario } : undefined;
  if (step && scenario) throw new UsageError("Give --step or --scenario, not both.");
  if (action && (link || maxLinks)) {
    throw new UsageError(
      "--link and --max-links steer the exploring of links, which --step and --scenario replace.",
    );
  }
  return action ?? { links: { maxLinks: maxLinks ?? DEFAULT_MAX_LINKS, selector: link?.join(", ") } };
}

function parseCheck(args: string[]): CheckCommand {
  const { values, positionals } = parse(args, CHECK_OPTIONS);
  const mayNameItsPage = values.scenario !== undefined && positionals.length === 0;
  return {
    name: "check",
    target: mayNameItsPage ? undefined : onlyOperand(positionals, "check needs a URL or an HTML file."),
    action: actionOf(values),
    ready: values.ready,
    storageState: values["storage-state"],
    iterations: wholeNumber("--iterations", values.iterations, FEWEST_CYCLES, MOST_CYCLES),
    warmUp: wholeNumber("--warm-up", values["warm-up"], 1, MOST_CYCLES),
    timeoutSeconds: wholeNumber("--timeout", values.timeout, 1, 86_400) ?? DEFAULT_TIMEOUT_SECONDS,
    baseline: values.baseline,
    allow: size("--allow", values.allow),
    ignore: values.ignore ?? [],
    json: values.json,
    html: values.html,
    headed: values.headed ?? false,
    sandbox: !values["no-sandbox"],
  };
}

export function parseCommand(args: string[]): Command {
  const [first, ...rest] = args;
  if (first === "help" || args.includes("--help") || args.includes("-h")) return { name: "help" };
  if (args.includes("--version") || args.includes("-v")) return { name: "version" };
  if (first === "check") return parseCheck(rest);
  if (first === "show") {
    const { values, positionals } = parse(rest, { markdown: SWITCH, html: TEXT });
    const file = onlyOperand(positionals, "show needs a report file.");
    return { name: "show", file, markdown: values.markdown ?? false, html: values.html };
  }
  if (first !== undefined && /^[a-z]+$/i.test(first) && first !== "localhost") {
    throw new UsageError(`Unknown command "${first}". The commands are check and show.`);
  }
  const { values, positionals } = parse(args, { "no-sandbox": SWITCH });
  return {
    name: "open",
    url: positionals.length === 0 ? undefined : onlyOperand(positionals, "The URL is empty."),
    sandbox: !values["no-sandbox"],
  };
}
