import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";

export const leaks = !location.search.includes("clean");
export const pause = () => new Promise((done) => setTimeout(done));

const root = createRoot(document.getElementById("app"));
export const show = (tree) => flushSync(() => root.render(tree));
