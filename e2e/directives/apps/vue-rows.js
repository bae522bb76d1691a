import { createApp, h, onMounted, onScopeDispose, onUnmounted, onUpdated, shallowRef } from "vue";

const CLEAN_UPS = {
  never: () => {},
  "with its scope": onScopeDispose,
  "in a hook added late": (stop) => onMounted(() => onUnmounted(stop)),
};
const shown = shallowRef({ count: 0 });
/** While `isCounted`, each new row has an `updated` hook. */
export const updates = { isCounted: false, count: 0 };

const Row = {
  name: "Row",
  props: ["size", "stops"],
  setup(props) {
    if (updates.isCounted) onUpdated(() => updates.count++);
    if (props.stops) {
      const timer = setInterval(() => {}, 60_000);
      CLEAN_UPS[props.stops](() => clearInterval(timer));
    }
    return () => h("p", props.size);
  },
};

createApp(() => {
  const { count, size, lastStops } = shown.value;
  return Array.from({ length: count }, (_, key) =>
    h(Row, { key, size, stops: key === count - 1 ? lastStops : undefined }),
  );
}).mount("#host");

/** With `lastStops`, the last row starts an interval, and stops it in that way. */
export function show(count, size, lastStops) {
  shown.value = { count, size, lastStops };
  return tick();
}
