import { filter, map, Subject } from "rxjs";

const leaks = !location.search.includes("clean");

class Prices {
  updates = new Subject();
}
const prices = new Prices();

class Ticker {
  start() {
    const changes = prices.updates.pipe(filter(Boolean), map(String), map(Number), filter(Boolean));
    this.subscription = changes.subscribe((price) => this.show(price)); // subscribes
  }
  show() {}
}

window.step = () => {
  const ticker = new Ticker();
  ticker.start();
  if (!leaks) ticker.subscription.unsubscribe();
};
