// darkroomengineering/lenis#282: a view with smooth scrolling, driven by its own frame loop.
import Lenis from "lenis";

const leaks = !location.search.includes("clean");

window.step = async () => {
  const wrapper = document.body.appendChild(document.createElement("section"));
  const content = wrapper.appendChild(document.createElement("article"));
  const scroller = new Lenis({ wrapper, content });
  let frame = requestAnimationFrame(function onFrame(time) {
    scroller.raf(time);
    frame = requestAnimationFrame(onFrame);
  });
  await new Promise(requestAnimationFrame);
  if (!leaks) cancelAnimationFrame(frame);
  scroller.destroy();
  wrapper.remove();
};
