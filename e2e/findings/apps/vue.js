import { createApp, h, ref, watch } from "vue";

const leaks = !location.search.includes("clean");
const theme = ref("light");

const Outbox = {
  name: "Outbox",
  data: () => ({ drafts: [] }),
  render: () => h("p"),
};
const host = document.body.appendChild(document.createElement("main"));
createApp(Outbox).mount(host);

function followTheme() {
  const stop = watch(theme, () => {}); // watches the theme
  if (!leaks) stop();
}

window.step = () => {
  followTheme();
  if (leaks) host._vnode.component.data.drafts.push("draft");
};
