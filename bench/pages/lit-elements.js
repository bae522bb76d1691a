import { html, LitElement, render } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { container, replaceRowsWith } from "./rows.js";

class ListRow extends LitElement {
  static properties = { row: {} };

  render() {
    return html`<b>${this.row.label}</b><i>${this.row.tags.join()}</i>`;
  }
}
customElements.define("list-row", ListRow);

replaceRowsWith((rows) => {
  const item = (row) => html`<li><list-row .row=${row}></list-row></li>`;
  render(html`<ul>${repeat(rows, (row) => row.id, item)}</ul>`, container);
  return document.querySelector("li:last-child list-row").updateComplete;
});
