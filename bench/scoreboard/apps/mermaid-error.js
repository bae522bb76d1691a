// A live preview that is handed a half-typed diagram, and shows its own message.
import mermaid from "mermaid";

let renders = 0;

async function preview(text) {
  const pane = document.getElementById("app");
  try {
    pane.innerHTML = (await mermaid.render(`diagram${++renders}`, text)).svg;
  } catch {
    pane.textContent = "Not a diagram yet";
  }
}

export function start({ suppressErrorRendering }) {
  mermaid.initialize({ startOnLoad: false, suppressErrorRendering });
  window.ready = Promise.resolve();
  window.step = () => preview("flowch");
}
