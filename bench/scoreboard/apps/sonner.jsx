// emilkowalski/sonner#729: a notice is shown and dismissed. The fixed version keeps the last 100.
import { pause, show } from "./stage.js";

export function start({ toast, Toaster }) {
  window.ready = show(<Toaster />);
  window.step = async () => {
    const lines = Array.from({ length: 2000 }, (_, line) => ({ line }));
    const id = toast(
      <button type="button" onClick={() => lines.length}>
        Saved
      </button>,
    );
    while (!document.querySelector("[data-sonner-toast]")) await pause(10);
    toast.dismiss(id);
    while (document.querySelector("[data-sonner-toast]")) await pause(10);
    await pause(60);
  };
}
