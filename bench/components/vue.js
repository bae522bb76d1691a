import { createApp, h, nextTick, shallowRef } from "vue";
import { container, showRowsWith } from "./rows.js";

const rows = shallowRef([]);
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

showRowsWith((fresh) => {
  rows.value = fresh;
  return nextTick();
});
