import { createApp, h, nextTick, ref, watch } from "vue";

const leaks = !location.search.includes("clean");
const theme = ref("light");
const visits = ref(0);

/** While it is shown, its own links to what it reads are of the same class as the leak's. */
const View = {
  setup() {
    const sizes = [ref(1), ref(2), ref(3)];
    const turns = ref(0);
    window.turn = () => turns.value++;
    return () =>
      h("p", [turns.value, ...Array.from({ length: turns.value + 2 }, (_, at) => sizes[at].value)]);
  },
};
createApp({ render: () => h(View, { key: visits.value }) }).mount(
  document.body.appendChild(document.createElement("main")),
);

window.step = async () => {
  turn();
  await nextTick();
  visits.value++;
  await nextTick();
  const stop = watch(theme, () => {}); // watches the theme
  if (!leaks) stop();
};
