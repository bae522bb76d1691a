// Opens a file in an editor, types, uses the find widget, and closes it.
import * as monaco from "monaco-editor";
import { $, expose, frame, leaky, until } from "./large-app.js";

self.MonacoEnvironment = { getWorker: () => new Worker("monaco-worker.js", { type: "module" }) };
const text = Array.from({ length: 300 }, (_, i) => `def f${i}(x):\n    return x + ${i}`).join("\n");
function open() {
  const host = $("#app").appendChild(document.createElement("div"));
  host.style.cssText = "width:900px;height:500px";
  const editor = monaco.editor.create(host, { value: text, language: "python" });
  if (leaky) window.addEventListener("resize", () => editor.layout()); // LEAK
  return {
    editor,
    close() {
      editor.dispose();
      host.remove();
    },
  };
}
expose(Promise.resolve(), async () => {
  const { editor, close } = open();
  await until(() => $(".view-line"));
  editor.trigger("keyboard", "type", { text: "# hi\n" });
  await editor.getAction("actions.find").run();
  await until(() => $(".find-widget.visible"));
  editor.trigger("keyboard", "closeFindWidget");
  await frame();
  close();
  await frame();
});
