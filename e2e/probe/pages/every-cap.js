// `fill()` takes the probe to every one of its caps at once, with data as bulky as it will keep.
window.kept = [];
const keep = (value) => {
  kept.push(value);
  return value;
};
const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const compile = (count, source) => new Function(`return [${repeat(count, source).join(",\n")}]`)();

function fillCollections() {
  // A frame is stored once, so it takes long ones to fill the stack table.
  const name = "makeTheIndexOfRows".repeat(16);
  const makers = compile(2_100, (n) => `function ${name}${n}() { return new Map(); }`);
  const callers = compile(9, (n) => `function renderThePartOfThePageNumber${n}(work) { return work(); }`);
  const weakMaps = keep(repeat(6, () => new WeakMap()));
  const large = keep(new Map(repeat(25_000, (n) => [n, { n }])));
  for (let n = 0; n < 12_000; n++) {
    const key = { n };
    const map = callers[n % 9](makers[n % makers.length]);
    keep(map.set(`the key of row number ${n}`, n).set("owner", key).set("parent", large));
    weakMaps[n % 6].set(key, n);
  }
}

function fillShims() {
  const classes = compile(
    210,
    (n) => `class Shim${n} {
      ids = []; items = [];
      set(key, value) { this.ids.push(key); this.items.push(value); }
      get() {} has() {} delete() {}
    }`,
  );
  for (const Shim of classes) {
    Object.defineProperty(Shim.prototype, "set", { value: Shim.prototype.set });
    for (const map of keep(repeat(10, () => new Shim()))) for (let n = 0; n < 6; n++) map.set({ n }, {});
  }
}

function fillDirectives() {
  const names = repeat(1_010, (n) => `a-widget-with-a-long-name-${n}`);
  for (const name of names) {
    class Widget extends HTMLElement {
      static observedAttributes = ["title"];
      connectedCallback() {}
      attributeChangedCallback() {}
      disconnectedCallback() {}
    }
    customElements.define(name, Widget);
  }
  const row = (n) => `<${names[n % 1_000]} title="The title of widget ${n}"></${names[n % 1_000]}>`;
  const host = document.body.appendChild(document.createElement("div"));
  host.hidden = true;
  host.innerHTML = repeat(12_400, row).join("");
}

/** Answers with a function that leaves more listeners behind than are attributed or listed. */
function defineBusyWidget() {
  class Busy extends HTMLElement {
    connectedCallback() {
      for (let n = 0; n < 70; n++) addEventListener(`event-${n}`, () => this);
    }
  }
  customElements.define("busy-widget", Busy);
  return () => document.body.appendChild(new Busy()).remove();
}

function fillResources() {
  const adders = compile(
    600,
    (n) => `function listenToThePartOfThePageNumber${n}(on) { addEventListener("part-${n}", on); }`,
  );
  for (let n = 0; n < 4_200; n++) adders[n % adders.length](() => n);
}

window.fill = () => {
  const useBusyWidget = defineBusyWidget();
  for (let n = 0; n < 3; n++) window[`tree${n}`] = repeat(10, () => repeat(10, () => repeat(10, () => ({}))));
  fillShims();
  fillCollections();
  fillDirectives();
  useBusyWidget();
  fillResources();
};
