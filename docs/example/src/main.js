import { createApp, ref } from "vue";
import { folders } from "./folders.js";
import { tooltip } from "./tooltip.js";

const current = ref("inbox");
addEventListener("hashchange", () => {
  current.value = location.hash.slice(1);
});

const MessageList = {
  props: ["messages"],
  template: `<ul>
    <li v-for="subject in messages">{{ subject }} <button v-tooltip="'Delete ' + subject">Delete</button></li>
  </ul>`,
};

createApp({
  components: { MessageList },
  setup: () => ({ folders, current }),
  template: `<nav><a v-for="(_, name) in folders" :href="'#' + name">{{ name }}</a></nav>
    <MessageList :key="current" :messages="folders[current]" />`,
})
  .directive("tooltip", tooltip)
  .mount("#app");
