import { effect, ref, stop, watch } from "vue";

const leaks = !location.search.includes("clean");
export const theme = ref("light");
window.theme = theme;
let cycle = 0;
let reader = effect(() => {});

/** Its links outnumber the leak's in one cycle, and are gone in the next. */
function readMany() {
  stop(reader);
  const cells = Array.from({ length: cycle++ % 2 ? 0 : 50 }, () => ref(0));
  reader = effect(() => cells.map((cell) => cell.value));
}

window.step = () => {
  readMany();
  const unwatch = watch(theme, () => {}); // watches the theme
  if (!leaks) unwatch();
};
