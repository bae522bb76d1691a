import Alpine from "alpinejs";

Alpine.store("ui", { rows: [], label: "a" });

Alpine.directive("mark", (element, { expression }, { cleanup, effect, evaluateLater }) => {
  note("load", "x-mark", element);
  const read = evaluateLater(expression);
  let runs = 0;
  effect(() => read(() => runs++ && note("alter", "x-mark", element)));
  cleanup(() => note("unload", "x-mark", element));
});

Alpine.data("ticker", (tidy) => ({
  init() {
    this.timer = setInterval(() => this.timer, 60_000);
  },
  destroy() {
    if (tidy) clearInterval(this.timer);
  },
}));

Alpine.directive("broken", () => {
  throw new RangeError("out of range");
});

Alpine.start();

export async function run() {
  for (const change of [{ rows: [1, 2] }, { label: "b" }, { rows: [2] }, { rows: [] }]) {
    Object.assign(Alpine.store("ui"), change);
    await tick();
  }
}
