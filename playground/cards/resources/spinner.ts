import { make } from "../../page/elements.ts";
import type { Bench, LeakCard } from "../card.ts";

async function showSpinner({ watch, show }: Bench): Promise<() => void> {
  const spinner = watch(make("div", {}, "◐"));
  let frame = requestAnimationFrame(function spin(time) {
    spinner.style.rotate = `${time % 360}deg`;
    frame = requestAnimationFrame(spin);
  });
  await show(spinner);
  spinner.remove();
  return () => cancelAnimationFrame(frame);
}

export const spinner: LeakCard = {
  id: "spinner",
  title: "An animation-frame loop",
  story: "Each spinner leaves the document, and `spin` goes on turning it.",
  fix: { to: "cancelAnimationFrame(frame);" },
  things: "spinners",
  leaky: async (bench) => void (await showSpinner(bench)),
  fixed: async (bench) => (await showSpinner(bench))(),
};
