import type { Bench, LeakCard } from "../card.ts";

function openSidebar({ watch }: Bench): () => void {
  const sidebar = watch({ isNarrow: false });
  const narrow = matchMedia("(max-width: 700px)");
  const onChange = (): void => {
    sidebar.isNarrow = narrow.matches;
  };
  narrow.addEventListener("change", onChange);
  return () => narrow.removeEventListener("change", onChange);
}

export const breakpoint: LeakCard = {
  id: "breakpoint",
  title: "A listener on a new target",
  story:
    "Each sidebar asks for a `MediaQueryList` of its own, which the browser keeps while it has a listener.",
  fix: { to: 'narrow.removeEventListener("change", onChange);' },
  things: "sidebars",
  leaky: (bench) => void openSidebar(bench),
  fixed: (bench) => openSidebar(bench)(),
};
