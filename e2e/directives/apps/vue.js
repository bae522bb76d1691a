import {
  createApp,
  h,
  KeepAlive,
  nextTick,
  ref,
  resolveDirective,
  Teleport,
  vShow,
  withDirectives,
} from "vue";

function noting(name) {
  return {
    mounted: (element, binding) => note("load", name, element, binding.value),
    updated: (element) => note("alter", name, element),
    unmounted: (element) => note("unload", name, element),
  };
}

const local = Object.freeze(noting("v-local-mark"));
const size = ref(1);
const isOpen = ref(true);
const marked = (id) =>
  withDirectives(h("p", { id }), [[resolveDirective("mark"), { size: size.value }, "top", { slow: true }]]);

// With the options API compiled out, no devtools hook or instance setter ever hears of this component.
const Plain = { render: () => marked("plain") };
const Functional = () => marked("functional");
const Frame = {
  setup:
    (_, { slots }) =>
    () =>
      h("div", slots.default()),
};
const Inner = { render: () => h("b", { id: "inner" }) };

const App = {
  directives: { localMark: local },
  render: () =>
    h("main", [
      isOpen.value && [
        h(Plain),
        h(Functional),
        h(Frame, () => marked("slot")),
        h(Teleport, { to: "body" }, marked("teleported")),
        withDirectives(h(Inner), [
          [local, size.value],
          [vShow, true],
        ]),
      ],
    ]),
};

export async function run() {
  createApp(App).directive("mark", noting("v-mark")).mount("#host");
  size.value = 2;
  await nextTick();
  isOpen.value = false;
  await nextTick();
}

const fit = {
  mounted(element) {
    element.fit = () => element.clientWidth;
    addEventListener("resize", element.fit);
  },
  unmounted(element, { value: isTidy }) {
    if (isTidy) removeEventListener("resize", element.fit);
  },
};

export async function mountAndRemove({ unmounts, isTidy }) {
  const container = document.createElement("div");
  const app = createApp({ render: () => withDirectives(h("p"), [[fit, isTidy]]) });
  app.directive("fit", fit).mount(container);
  document.body.append(container);
  await tick();
  if (unmounts) app.unmount();
  container.remove();
}

export async function visitCachedTabs() {
  const tab = ref(0);
  const Tab = { render: () => withDirectives(h("p"), [[fit, true]]) };
  createApp({ render: () => h(KeepAlive, h(Tab, { key: tab.value })) })
    .directive("fit", fit)
    .mount("#host");
  for (; tab.value < 10; tab.value++) await nextTick();
}
