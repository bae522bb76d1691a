import { memo, useEffect, useMemo, useRef } from "react";
import { leaks, show } from "./stage.js";

function Recorder() {
  const frames = useRef([]);
  if (leaks) frames.current.push(Math.random());
  return null;
}

const Search = memo(function Search({ cycle }) {
  const cache = useMemo(() => ({ results: [] }), []);
  if (leaks) cache.results.push(cycle);
  return <p>{cycle}</p>;
});

let cycle = 0;

function Feed() {
  useEffect(() => {}, [Array.from({ length: leaks ? cycle : 1 }, (_, index) => `post ${index}`)]);
  return null;
}

window.step = () =>
  show(
    <div>
      <Recorder />
      <Search cycle={++cycle} />
      <Feed />
    </div>,
  );
