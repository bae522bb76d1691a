import { make } from "../../page/elements.ts";
import type { LeakCard, Step } from "../card.ts";

const priceFeed: Element[] = [];

class Ticker extends HTMLElement {
  connectedCallback(): void {
    priceFeed.push(this);
    this.render();
  }

  disconnectedCallback(): void {
    priceFeed.splice(priceFeed.indexOf(this), 1);
  }

  render(): void {
    this.textContent = `$${this.getAttribute("price")}`;
  }

  refresh(): void {
    this.render();
  }
}

class ReconnectingTicker extends Ticker {
  override refresh(): void {
    this.connectedCallback();
  }
}

customElements.define("price-ticker", ReconnectingTicker);
customElements.define("tidy-price-ticker", Ticker);

function showAndRefresh(tag: string): Step {
  return async ({ watch, show, number }) => {
    const ticker = watch(make(tag, { price: `${number}` }) as Ticker);
    await show(ticker);
    ticker.refresh();
    ticker.remove();
  };
}

export const doubleLoad: LeakCard = {
  id: "double-load",
  title: "Loaded twice",
  story:
    "The custom element `price-ticker` redraws by running its load again, so it subscribes twice and unsubscribes once.",
  fix: { from: "refresh() { this.connectedCallback(); }", to: "refresh() { this.render(); }" },
  things: "tickers",
  leaky: showAndRefresh("price-ticker"),
  fixed: showAndRefresh("tidy-price-ticker"),
};
