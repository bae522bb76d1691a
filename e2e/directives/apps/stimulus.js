import { Application, Controller } from "@hotwired/stimulus";

class Counter extends Controller {
  static values = { count: Number };
  connect() {
    note("load", "counter", this.element);
  }
  countValueChanged() {
    note("alter", "counter", this.element);
  }
  disconnect() {
    note("unload", "counter", this.element);
  }
}

class Fields extends Controller {
  connect = () => note("load", "fields", this.element);
  disconnect = () => note("unload", "fields", this.element);
}

// As stimulus-use does it.
class Mixed extends Controller {
  constructor(context) {
    super(context);
    const connect = this.connect.bind(this);
    this.connect = () => connect();
  }
  connect() {
    note("load", "mixed", this.element);
  }
  disconnect() {
    note("unload", "mixed", this.element);
  }
}

class Poller extends Controller {
  connect() {
    this.timer = setInterval(() => this.element.remove(), 60_000);
  }
  disconnect() {
    if (this.element.hasAttribute("tidy")) clearInterval(this.timer);
  }
}

const application = Application.start();
application.register("counter", Counter);
application.register("fields", Fields);
application.load({ identifier: "mixed", controllerConstructor: Mixed });
application.register("poller", Poller);

export async function run() {
  const host = document.getElementById("host");
  host.innerHTML = `<div id="a" data-controller="counter" data-counter-count-value="1">
    <p id="b" data-controller="fields mixed"></p></div>`;
  await tick();
  host.firstChild.dataset.counterCountValue = "2";
  await tick();
  document.body.append(host);
  await tick();
  host.replaceChildren();
  await tick();
}
