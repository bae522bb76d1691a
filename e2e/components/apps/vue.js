import { createApp, h, KeepAlive, onMounted, onUnmounted, onUpdated, ref, shallowRef, Teleport } from "vue";
import { STARTERS } from "./leaks.js";

const shown = shallowRef(() => null);
let app;
async function show(render) {
  shown.value = render;
  app ??= createApp(() => shown.value());
  app.config.errorHandler = (error) => noted.push(error.message);
  if (!app._container) app.mount("#host");
  await tick();
}

function useNotes(name, id) {
  onMounted(() => note("load", name, { id }));
  onUpdated(() => note("alter", name, { id }));
  onUnmounted(() => note("unload", name, { id }));
}

const Row = {
  name: "Row",
  props: ["id", "size"],
  setup(props) {
    useNotes("Row", props.id);
    return () => h("li", { id: props.id }, props.size);
  },
};
const List = {
  name: "List",
  props: ["ids", "size"],
  setup(props) {
    useNotes("List", "list");
    const row = (id) => h(Row, { key: id, id, size: props.size });
    return () => [h("ul", { id: "list" }, props.ids.map(row)), h(Teleport, { to: "body" }, row("far"))];
  },
};

export async function run() {
  await show(() => h(List, { ids: ["a", "b"], size: 1 }));
  await show(() => h(List, { ids: ["b", "c"], size: 2 }));
  await show(() => null);
  await show(() => h(List, { ids: ["kept"], size: 3 }));
}

export const showMany = (count) =>
  show(() => h(List, { ids: Array.from({ length: count }, (_, id) => `r${id}`) }));

const Widget = {
  name: "Widget",
  props: ["kind", "isTidy"],
  setup({ kind, isTidy }) {
    const element = ref();
    let stop = kind === "element" ? undefined : STARTERS[kind]();
    onMounted(() => {
      stop ??= STARTERS[kind](element.value);
    });
    onUnmounted(() => isTidy && stop());
    return () => h("p", { ref: element });
  },
};

export async function visit(kind, isTidy) {
  if (kind === "root") {
    const container = document.body.appendChild(document.createElement("div"));
    const other = createApp(Widget, { kind: "listener", isTidy: true });
    other.mount(container);
    if (isTidy) other.unmount();
    return container.remove();
  }
  await show(() => h(Widget, { kind, isTidy }));
  await show(() => null);
}

let tab = 0;
export function visitOddities() {
  const key = tab++;
  return show(() => h(KeepAlive, h(Widget, { key, kind: "listener", isTidy: true })));
}
export const clear = () => show(() => null);
