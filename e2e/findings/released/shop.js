// The files beside this one were written by version 0.1.0 on this page, minified. Its lines must stay as they are.
class Basket {
  history = [];
  record(entry) {
    this.history.push(entry);
  }
}

class PriceTag extends HTMLElement {
  connectedCallback() {
    setInterval(() => this.isConnected, 100_000);
  }
}
customElements.define("price-tag", PriceTag);

const basket = new Basket();
const owners = new Map();
let receipts = [];
const shelf = document.body.appendChild(document.createElement("div"));
shelf.id = "shelf";
shelf.notes = [];

function watchStock() {
  const levels = [];
  function pollStock() {
    return levels.length;
  }
  setInterval(pollStock, 60_000);
}

function watchSize() {
  const sizes = [];
  addEventListener("resize", () => sizes.push(innerWidth));
}

window.step = () => {
  basket.record({ at: Date.now() });
  owners.set(document.createElement("section"), 1);
  receipts = [...receipts, Math.random()];
  shelf.notes.push("restocked");
  watchStock();
  watchSize();
  document.body.appendChild(document.createElement("price-tag")).remove();
};
