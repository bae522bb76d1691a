import { createApp, h, nextTick, ref } from "vue";
import { container, replaceRowsWith } from "./rows.js";

const rows = ref([]);
const item = (row) => h("li", { key: row.id }, [h("b", row.label), h("i", row.tags.join())]);
createApp(() => h("ul", rows.value.map(item))).mount(container);

replaceRowsWith((fresh) => {
  rows.value = fresh;
  return nextTick();
});
