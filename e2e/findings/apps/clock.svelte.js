import { flushSync } from "svelte";

const leaks = !location.search.includes("clean");
let minute = $state(0);

window.step = () => {
  const stop = $effect.root(() => {
    $effect(() => {
      document.title = minute;
    });
  });
  flushSync();
  minute++;
  flushSync();
  if (!leaks) stop();
};
