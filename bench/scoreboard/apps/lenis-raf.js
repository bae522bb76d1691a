// A view with smooth scrolling, driven by its own frame loop.
import Lenis from "lenis";

function enterView(cancels) {
  const wrapper = document.body.appendChild(document.createElement("section"));
  const content = wrapper.appendChild(document.createElement("article"));
  const scroller = new Lenis({ wrapper, content });
  let frame = requestAnimationFrame(function onFrame(time) {
    scroller.raf(time);
    frame = requestAnimationFrame(onFrame);
  });
  return () => {
    if (cancels) cancelAnimationFrame(frame);
    scroller.destroy();
    wrapper.remove();
  };
}

export function start({ cancels }) {
  window.ready = Promise.resolve();
  window.step = async () => {
    const leave = enterView(cancels);
    await new Promise(requestAnimationFrame);
    leave();
  };
}
