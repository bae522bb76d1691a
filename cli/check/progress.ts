import type { LinkProgress } from "../../core/flows/explore.ts";
import type { HuntProgress } from "../../core/hunt/hunt.ts";
import { safeText } from "../print/terminal.ts";

const ERASE_LINE = "\r\u001b[2K";

function lineFor({ phase, cycle, cycles, wait }: HuntProgress): string {
  if (wait) return `Waiting ${safeText(wait)}, which may release what grew`;
  if (phase === "warm-up") return "Warming up";
  if (phase === "baseline") return "Taking the baseline";
  return phase === "verdict" ? "Tracing what grew" : `Cycle ${cycle} of ${cycles}`;
}

/** Progress on standard error: one line that is rewritten on a terminal, and a line for each stage in a log. */
export class ProgressPrinter {
  #last = "";
  #link = "";

  say(line: string): void {
    if (line === this.#last) return;
    this.#last = line;
    process.stderr.write(
      process.stderr.isTTY ? `${ERASE_LINE}${line.slice(0, process.stderr.columns - 2)}…` : `${line}\n`,
    );
  }

  readonly onProgress = (progress: HuntProgress): void => {
    if (!this.#link) this.say(lineFor(progress));
    else if (process.stderr.isTTY || progress.wait) this.say(`${this.#link}. ${lineFor(progress)}`);
  };

  readonly onLink = ({ route, place }: LinkProgress): void => {
    this.#link = place ? `Link ${place.number} of ${place.of}: ${safeText(route)}` : "";
    this.say(this.#link || "Trying the page's links");
  };

  end(): void {
    process.stderr.write(process.stderr.isTTY ? ERASE_LINE : "\n");
  }
}
