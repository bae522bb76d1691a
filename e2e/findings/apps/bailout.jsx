// facebook/react#28981: a feed reports again and again, and the state that it sets stays the same.
import { useEffect, useState } from "react";
import { leaks, pause, show } from "./stage.js";

const feed = new EventTarget();

function Status() {
  const [peak, setPeak] = useState(89);
  useEffect(() => {
    const onReport = ({ detail }) => {
      if (leaks) setPeak((known) => Math.max(known, ...detail)); // queues
    };
    feed.addEventListener("report", onReport);
    return () => feed.removeEventListener("report", onReport);
  }, []);
  return <output>{peak}</output>;
}

show(<Status />);
window.step = () => {
  const detail = Array.from({ length: 5000 }, (_, index) => index % 90);
  feed.dispatchEvent(new CustomEvent("report", { detail }));
  return pause();
};
