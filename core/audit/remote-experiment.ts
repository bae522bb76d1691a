import * as v from "valibot";
import { code } from "../findings/wording.ts";
import type { PageContext } from "../host.ts";
import { PROBE_GLOBAL } from "../protocol/wire.ts";
import { EXPERIMENT_METHOD } from "./limits.ts";
import { explainProblem } from "./problems.ts";
import { Opened, type ResultOf, SliceReply, type TaskName, tasks } from "./protocol.ts";
import type { AuditSubject } from "./subject.ts";

type Evaluate = PageContext["evaluate"];

const PROBE = `this.${PROBE_GLOBAL}`;
/** The longest task takes about 400, so only a page that lies needs this many. */
const MAX_SLICES = 10_000;

export const NATIVE_SUBJECT: AuditSubject = {
  label: "WeakMap",
  expression: `${PROBE}.toolkit.NativeWeakMap`,
};

function checked<Output>(schema: v.GenericSchema<unknown, Output>, reply: unknown): Output {
  if (reply === undefined) throw new Error("The page was reloaded or left. Run the audit again.");
  const parsed = v.safeParse(schema, reply, { abortEarly: true });
  if (!parsed.success) throw new Error("Keyhole refused the audit's reply from the page: it is malformed.");
  return parsed.output;
}

/** An expression goes in as source text, since a strict CSP would forbid the page to evaluate it. */
function sourceOf(subject: AuditSubject): string {
  if ("handle" in subject) return String(subject.handle);
  return `() => (\n${subject.expression.replace(/[;\s]+$/, "")}\n)`;
}

/** One implementation's experiment in the page (content/audit/), called with its replies validated. */
export class RemoteExperiment {
  readonly #evaluate: Evaluate;
  readonly #handle: number;
  readonly #label: string;

  private constructor(evaluate: Evaluate, handle: number, label: string) {
    this.#evaluate = evaluate;
    this.#handle = handle;
    this.#label = label;
  }

  static async open(evaluate: Evaluate, script: string, subject: AuditSubject): Promise<RemoteExperiment> {
    const reply = await evaluate(`${PROBE} && ${script}.open(${PROBE}, ${sourceOf(subject)})`).catch(
      (error: Error) => {
        const [syntaxError] = /SyntaxError.*/.exec(error.message) ?? [];
        throw syntaxError
          ? new Error(`${code(subject.label)} is not one expression: ${code(syntaxError)}.`)
          : error;
      },
    );
    const opened = checked(Opened, reply);
    if ("problem" in opened) throw new Error(explainProblem(opened.problem, subject.label));
    return new RemoteExperiment(evaluate, opened.handle, subject.label);
  }

  /** `onSlice` may throw, to leave the task unfinished. */
  async run<Name extends TaskName>(
    task: Name,
    onSlice?: (progress: number) => void,
  ): Promise<ResultOf<Name>> {
    const call = `${PROBE}?.resolve(${this.#handle})?.${EXPERIMENT_METHOD}?.("${task}")`;
    for (let slice = 0; slice < MAX_SLICES; slice++) {
      const reply = checked(SliceReply, await this.#evaluate(call));
      if ("problem" in reply) throw new Error(explainProblem(reply.problem, this.#label));
      if ("done" in reply) return checked<unknown>(tasks[task], reply.result) as ResultOf<Name>;
      onSlice?.(reply.progress);
    }
    throw new Error("Keyhole gave up on the audit: the page never finished its work.");
  }
}
