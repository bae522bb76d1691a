/**
 * Common leaks that no Map or Set constructor shows. Each runs inside a function, where `leaks` is false for its
 * clean twin, and sets `window.step`. The line that adds entries is marked.
 */
export interface LeakPattern {
  source: string;
  /** What it gains in a cycle, if not 1, and a part of the finding's summary. */
  perCycle?: number;
  says?: string;
  finding: { kind: string; name: string; path: string | RegExp | null };
}

export const ADDS = "// adds";

export const LEAK_PATTERNS: Record<string, LeakPattern> = {
  "an event emitter's listener array": {
    finding: { kind: "growing-array", name: "events.change", path: "window.bus.events.change" },
    source: `
      class Emitter {
        events = Object.create(null);
        on(type, listener) {
          (this.events[type] ??= []).push(listener); ${ADDS}
        }
        off(type, listener) { this.events[type].splice(this.events[type].indexOf(listener), 1); }
      }
      class Card { render() {} }
      window.bus = new Emitter();
      window.step = () => {
        const card = new Card();
        const redraw = () => card.render();
        bus.on("change", redraw);
        if (!leaks) bus.off("change", redraw);
      };`,
  },
  "a closure's subscriber list": {
    finding: {
      kind: "growing-array",
      name: "subscribers",
      path: "subscribers (in the closure of createStore)",
    },
    source: `
      function createStore() {
        const subscribers = [];
        return function subscribe(subscriber) {
          subscribers[subscribers.length] = subscriber; ${ADDS}
          return () => subscribers.pop();
        };
      }
      const subscribe = createStore();
      window.step = () => {
        const node = document.createElement("aside");
        const unsubscribe = subscribe(() => node.remove());
        if (!leaks) unsubscribe();
      };`,
  },
  "a private registry without a prototype, holding only strings": {
    finding: { kind: "growing-object", name: "titles", path: /^titles \(in the closure of / },
    source: `
      const titles = Object.create(null);
      let lastId = 0;
      window.step = () => {
        const id = "request-" + ++lastId;
        titles[id] = "Saving"; ${ADDS}
        if (!leaks) delete titles[id];
      };`,
  },
  "a sparse array of ids in a private field": {
    finding: { kind: "growing-array", name: "Requests.#pending", path: "window.requests.#pending" },
    source: `
      class Requests {
        #pending = [];
        #lastId = 1e9;
        send() {
          this.#pending[++this.#lastId] = { retries: 0 }; ${ADDS}
          if (!leaks) delete this.#pending[this.#lastId];
        }
      }
      window.requests = new Requests();
      window.step = () => requests.send();`,
  },
  "a registry that is filled by defineProperty, beside entries that come and go": {
    finding: { kind: "growing-object", name: "app.widgets", path: "window.app.widgets" },
    source: `
      window.app = { widgets: {} };
      let count = 0;
      window.step = () => {
        for (const busy of ["a", "b", "c"]) app.widgets[busy] = true;
        Object.defineProperty(app.widgets, "w" + ++count, { value: [], configurable: true }); ${ADDS}
        for (const busy of ["a", "b", "c"]) delete app.widgets[busy];
        if (!leaks) delete app.widgets["w" + count];
      };`,
  },
  "a linked list whose head is in a closure": {
    finding: { kind: "growing-list", name: "history", path: /^history \(in the closure of / },
    source: `
      let history = null;
      window.step = () => {
        history = { text: "edit", previous: leaks ? history : null }; ${ADDS}
      };`,
  },
  "a doubly linked queue": {
    finding: { kind: "growing-list", name: "queue.first", path: "window.queue.first" },
    source: `
      class Job { next = null; previous = null; }
      window.queue = { first: new Job() };
      let last = queue.first;
      window.step = () => {
        const job = Object.assign(new Job(), { previous: last });
        last = last.next = job; ${ADDS}
        if (!leaks) (queue.first = job).previous = null;
      };`,
  },
  "a log that a reducer copies": {
    finding: { kind: "growing-array", name: "state.log", path: /^state\.log \(in the closure of / },
    source: `
      let state = { user: "ada", log: [] };
      window.step = () => {
        state = { ...state, log: [...state.log.slice(leaks ? 0 : -1), performance.now()] }; ${ADDS}
      };`,
  },
  "window listeners' closures": {
    finding: { kind: "event-listeners", name: "resize on window", path: null },
    source: `
      class Chart {
        canvas = document.createElement("canvas");
        constructor() {
          this.onResize = this.redraw.bind(this);
          addEventListener("resize", this.onResize); ${ADDS}
        }
        redraw() {}
        destroy() { removeEventListener("resize", leaks ? this.redraw.bind(this) : this.onResize); }
      }
      window.step = () => new Chart().destroy();`,
  },
  "intervals that are never cleared": {
    finding: { kind: "intervals", name: "poll", path: null },
    source: `
      window.step = () => {
        const rows = [];
        const poll = () => rows.length;
        const timer = setInterval(poll, 60000); ${ADDS}
        if (!leaks) clearInterval(timer);
      };`,
  },
  "observers that are never disconnected": {
    finding: { kind: "observers", name: "onMutation", path: null },
    source: `
      window.step = () => {
        const seen = [];
        const onMutation = (records) => seen.push(records);
        const observer = new MutationObserver(onMutation);
        observer.observe(document.body, { attributes: true }); ${ADDS}
        if (!leaks) observer.disconnect();
      };`,
  },
  "reactions to a promise that never settles": {
    finding: { kind: "pending-promise", name: "closed", path: "closed (in the closure of main)" },
    source: `
      const closed = leaks ? new Promise(() => {}) : Promise.resolve();
      window.step = () => {
        const onClosed = () => onClosed;
        closed.then(onClosed); ${ADDS}
      };`,
  },
  "an object that a reducer copies": {
    finding: { kind: "growing-object", name: "store.byId", path: "window.store.byId" },
    source: `
      window.store = { byId: { a: 1, b: 2 } };
      let id = 0;
      window.step = () => {
        store.byId = { ...store.byId, [leaks ? "n" + ++id : "n"]: true }; ${ADDS}
      };`,
  },
  "a frozen list that is replaced": {
    finding: { kind: "growing-array", name: "Inbox.mails", path: "window.inbox.mails" },
    source: `
      class Inbox {
        mails = Object.freeze(["a"]);
        receive(mail) {
          this.mails = Object.freeze((leaks ? this.mails : ["a"]).concat(mail)); ${ADDS}
        }
      }
      window.inbox = new Inbox();
      window.step = () => inbox.receive("mail " + Math.random());`,
  },
  "a method that is bound again and again": {
    finding: { kind: "growing-callbacks", name: "bound onKey", path: "window.modal.onKey" },
    source: `
      class Modal {
        onKey() {}
        open() {
          this.onKey = (leaks ? this : Modal.prototype).onKey.bind(this); ${ADDS}
        }
      }
      window.modal = new Modal();
      window.step = () => modal.open();`,
  },
  "a string in a property": {
    finding: { kind: "growing-string", name: "terminal.output", path: "window.terminal.output" },
    perCycle: 200,
    source: `
      window.terminal = { output: "" };
      window.step = () => {
        terminal.output = (leaks ? terminal.output : "") + "line\\n".repeat(40); ${ADDS}
      };`,
  },
  "a string in a private field": {
    finding: { kind: "growing-string", name: "Socket.#unread", path: "window.socket.#unread" },
    perCycle: 10,
    source: `
      class Socket {
        #unread = "";
        receive(text) {
          if (leaks) this.#unread += text; ${ADDS}
        }
      }
      window.socket = new Socket();
      window.step = () => socket.receive("0123456789");`,
  },
  "removed trees that only a comment node keeps": {
    finding: { kind: "growing-array", name: "anchors", path: /^anchors \(in the closure of / },
    says: "removed `<table>`",
    source: `
      const anchors = [];
      window.step = () => {
        host.innerHTML = "<table><!-- rows --></table>";
        if (leaks) anchors.push(host.firstChild.firstChild); ${ADDS}
        host.innerHTML = "";
      };`,
  },
  "a Map from another frame, which the probe never saw": {
    finding: { kind: "growing-collection", name: "sessions", path: "window.sessions" },
    source: `
      const frame = document.body.appendChild(document.createElement("iframe"));
      window.sessions = new frame.contentWindow.Map();
      window.step = () => {
        if (!leaks) sessions.clear();
        sessions.set(Math.random(), {}); ${ADDS}
      };`,
  },
  "an array of an object that only a callback knows as this": {
    finding: { kind: "growing-array", name: "Recorder.frames", path: /^Recorder\.frames \(in an instance/ },
    source: `
      class Recorder {
        frames = [];
        constructor() {
          addEventListener("tick", () => {
            this.frames.push(1); ${ADDS}
            if (!leaks) this.frames.length = 0;
          });
        }
      }
      new Recorder();
      window.step = () => dispatchEvent(new Event("tick"));`,
  },
};

export function patternScript(source: string, leaks: boolean): string {
  return `(function main(leaks) {${source}\n})(${leaks});`;
}
