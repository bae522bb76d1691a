import type { Bench, LeakCard } from "../cards/card.ts";
import { make } from "./elements.ts";
import { pause, Survivors } from "./survivors.ts";

/** Keyhole takes one burst for a warm-up, so a press leaks as a user would: a little at a time. */
const STEPS = 30;
const PRESS_MS = 3_300;
const SHOWN_MS = 70;

function button(id: string, variant: string, label: string, run: () => Promise<void>): HTMLElement {
  const element = make(
    "button",
    {
      type: "button",
      "data-leak": id,
      "data-variant": variant,
      "aria-busy": "false",
      "aria-describedby": `${id}-title`,
    },
    label,
  );
  // Disabling it instead would take the keyboard focus away.
  element.addEventListener("click", async () => {
    if (element.ariaBusy === "true") return;
    element.ariaBusy = "true";
    try {
      await run();
    } finally {
      element.ariaBusy = "false";
    }
  });
  return element;
}

function benchOn(stage: HTMLElement, number: number, survivors?: Survivors): Bench {
  return {
    number,
    stage,
    watch(object) {
      survivors?.watch(object);
      return object;
    },
    count: (kept) => survivors?.count(kept),
    async show(element) {
      stage.append(element);
      await pause(SHOWN_MS);
    },
  };
}

function describe({ made, alive, isSettled }: Survivors, things: string): string {
  if (alive === 0) return `All ${made} ${things} freed`;
  return isSettled ? `${alive} of ${made} ${things} still in memory` : `${made} ${things} made…`;
}

/** A leak's or a twin's button, beside a count of what its presses have left in memory. */
export function trialRow(card: LeakCard, variant: "leaky" | "fixed"): HTMLElement {
  const { id, things, steps = STEPS, [variant]: step } = card;
  const gap = steps > 1 ? PRESS_MS / steps : 0;
  const stage = make("span", { class: "stage", "aria-hidden": "true" });
  const outcome = make("output", { "aria-live": "off" });
  const survivors: Survivors = new Survivors(() => {
    outcome.textContent = describe(survivors, things);
    outcome.dataset.state = survivors.alive === 0 ? "freed" : survivors.isSettled ? "kept" : "open";
  });
  let number = 0;
  const run = async (): Promise<void> => {
    for (let count = 0; count < steps; count++) {
      await Promise.all([step(benchOn(stage, ++number, survivors)), pause(gap)]);
    }
    void survivors.settle();
  };
  return make(
    "div",
    { class: "trial" },
    button(id, variant, variant === "leaky" ? "Leak" : "Clean twin", run),
    outcome,
    stage,
  );
}

export function demoRow(id: string, demo: (bench: Bench) => string | Promise<string>): HTMLElement {
  const stage = make("span", { class: "stage", "aria-hidden": "true" });
  const outcome = make("output");
  let number = 0;
  const run = async (): Promise<void> => {
    outcome.textContent = await demo(benchOn(stage, ++number));
  };
  return make("div", { class: "trial" }, button(id, "demo", "Run", run), outcome, stage);
}
