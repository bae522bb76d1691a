import { html, LitElement, render } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { createApp, h, nextTick, shallowRef, withDirectives } from "vue";

const ROWS = 1_000;
const REPLACEMENTS = 20;

const cells = (id) => [h("span", id), h("a", { href: "#" }, `Row ${id}`)];
const Row = { props: ["id"], setup: (props) => () => h("li", cells(props.id)) };
const tip = {
  mounted(element, { value }) {
    element.title = value;
  },
  unmounted(element) {
    element.title = "";
  },
};

function vueList(row) {
  const ids = shallowRef([]);
  createApp({ render: () => h("ul", ids.value.map(row)) }).mount(document.body);
  return (next) => {
    ids.value = next;
    return nextTick();
  };
}

function litList(row) {
  return (ids) => render(html`<ul>${repeat(ids, (id) => id, row)}</ul>`, document.body);
}

class LitRow extends LitElement {
  static properties = { number: { attribute: false } };
  render() {
    return html`<span>${this.number}</span><a href="#">Row ${this.number}</a>`;
  }
}

const lists = {
  vuePlain: () => vueList((id) => h("li", { key: id }, cells(id))),
  vueComponents: () => vueList((id) => h(Row, { key: id, id })),
  vueDirectives: () => vueList((id) => withDirectives(h("li", { key: id }, cells(id)), [[tip, id]])),
  litPlain: () => litList((id) => html`<li><span>${id}</span><a href="#">Row ${id}</a></li>`),
  litElements() {
    customElements.define("lit-row", LitRow);
    return litList((id) => html`<li><lit-row .number=${id}></lit-row></li>`);
  },
};

let show;
let lastId = 0;

export async function replaceRows(list) {
  show ??= lists[list]();
  for (let replacement = 0; replacement < REPLACEMENTS; replacement++) {
    await show(Array.from({ length: ROWS }, () => ++lastId));
    await new Promise((resolve) => setTimeout(resolve));
    document.body.getBoundingClientRect();
  }
}
