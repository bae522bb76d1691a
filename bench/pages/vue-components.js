import { createApp, h, nextTick, ref } from "vue";
import { container, replaceRowsWith } from "./rows.js";

const rows = ref([]);
const Row = {
  props: ["row"],
  setup: (props) => () => h("li", [h("b", props.row.label), h("i", props.row.tags.join())]),
};
createApp(() =>
  h(
    "ul",
    rows.value.map((row) => h(Row, { key: row.id, row })),
  ),
).mount(container);

replaceRowsWith((fresh) => {
  rows.value = fresh;
  return nextTick();
});
