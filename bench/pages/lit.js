import { html, LitElement } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { container, replaceRowsWith } from "./rows.js";

const item = (row) => html`<li><b>${row.label}</b><i>${row.tags.join()}</i></li>`;

class RowList extends LitElement {
  static properties = { rows: {} };

  createRenderRoot() {
    return this;
  }

  render() {
    return html`<ul>${repeat(this.rows ?? [], (row) => row.id, item)}</ul>`;
  }
}
customElements.define("row-list", RowList);
const list = container.appendChild(new RowList());

replaceRowsWith((rows) => {
  list.rows = rows;
  return list.updateComplete;
});
