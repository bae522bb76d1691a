import { useCallback, useState } from "react";
import { start } from "./callbacks.jsx";

function Plot() {
  const [grid, setGrid] = useState(false);
  const [log, setLog] = useState(false);
  const toggleGrid = useCallback(() => setGrid((on) => !on), []);
  const toggleLog = useCallback(() => setLog((on) => !on), []);
  const points = new Float64Array(25_000).fill(log ? 1 : 10);
  const reset = () => points.length > 0 && [grid && toggleGrid(), log && toggleLog()];
  return (
    <p>
      <button type="button" id="grid" onClick={toggleGrid}>
        Grid
      </button>
      <button type="button" id="log" onClick={toggleLog}>
        Log scale
      </button>
      <button type="button" onClick={reset}>
        Reset
      </button>
    </p>
  );
}
start(Plot);
