import { html, LitElement } from "lit";

class Noting extends LitElement {
  connectedCallback() {
    note("load", this.localName, this);
    super.connectedCallback();
  }
  disconnectedCallback() {
    note("unload", this.localName, this);
    super.disconnectedCallback();
  }
  attributeChangedCallback(...args) {
    note("alter", this.localName, this);
    super.attributeChangedCallback(...args);
  }
}

class Row extends Noting {
  static properties = { label: {} };
  render() {
    return html`${this.label}`;
  }
}

class Rows extends Noting {
  static properties = { labels: { attribute: false } };
  render() {
    return this.labels.map((label, index) => html`<lit-row id="r${index}" label=${label}></lit-row>`);
  }
}

class Clock extends LitElement {
  firstUpdated() {
    this.timer = setInterval(() => this.requestUpdate(), 60_000);
  }
  disconnectedCallback() {
    super.disconnectedCallback();
    if (this.hasAttribute("tidy")) clearInterval(this.timer);
  }
}

customElements.define("lit-row", Row);
customElements.define("lit-rows", Rows);
customElements.define("lit-clock", Clock);

export async function run() {
  const rows = Object.assign(new Rows(), { id: "rows", labels: ["a", "b"] });
  document.body.append(rows);
  await tick();
  rows.labels = ["c"];
  await tick();
  rows.remove();
}
