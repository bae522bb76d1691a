// facebook/react#15527: two switches of a component that stays mounted are turned on and off in turn.
import { useCallback, useState } from "react";
import { leaks, pause, show } from "./stage.js";

function Plot() {
  const [grid, setGrid] = useState(false);
  const [log, setLog] = useState(false);
  const toggleGrid = useCallback(() => setGrid(!grid), leaks ? [grid] : [grid, log]);
  const toggleLog = useCallback(() => setLog(!log), leaks ? [log] : [grid, log]);
  const points = new Float64Array(25_000).fill(log ? 1 : 10);
  const reset = () => points.length > 0 && [grid && toggleGrid(), log && toggleLog()];
  return (
    <p>
      <input type="button" id="grid" onClick={toggleGrid} />
      <input type="button" id="log" onClick={toggleLog} />
      <input type="button" onClick={reset} />
    </p>
  );
}

show(<Plot />);
window.step = async () => {
  for (const id of ["grid", "log", "grid", "log"]) {
    document.getElementById(id).click();
    await pause();
  }
};
