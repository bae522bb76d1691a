// What a component can start, for the apps of each framework. Each answers with the function that stops it.
export const subscribers = new Set();
export const kept = [];

export const STARTERS = {
  interval() {
    const id = setInterval(() => {}, 60_000);
    return () => clearInterval(id);
  },
  listener() {
    const fit = () => {};
    addEventListener("resize", fit);
    return () => removeEventListener("resize", fit);
  },
  observer() {
    const observer = new MutationObserver(() => {});
    observer.observe(document.head, { childList: true });
    return () => observer.disconnect();
  },
  entry() {
    const subscriber = {};
    subscribers.add(subscriber);
    return () => subscribers.delete(subscriber);
  },
  channel() {
    const channel = new BroadcastChannel("news");
    channel.onmessage = () => {};
    return () => channel.close();
  },
  element(element) {
    kept.push(element);
    return () => kept.splice(kept.indexOf(element), 1);
  },
};
