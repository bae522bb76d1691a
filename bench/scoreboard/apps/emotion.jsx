// emotion-js/emotion#2473: a bar is shown at a width that it never had before, and removed.
import { show } from "./stage.js";

export function start(Bar) {
  let width = 10;
  window.ready = show(null);
  window.step = async () => {
    width += 0.25;
    await show(<Bar width={width} />);
    await show(null);
  };
}
