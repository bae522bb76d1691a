import { autoUpdate } from "@floating-ui/dom";
import flatpickr from "flatpickr";
import gsap from "gsap";
import interact from "interactjs";
import { createElement } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { styled } from "styled-components";
import { Doc, UndoManager } from "yjs";

const leaks = !location.search.includes("clean");
const app = document.querySelector("#app");
const root = createRoot(document.body.appendChild(document.createElement("aside")));
const notes = new Doc().getText("notes");
const Shared = styled.p({ color: "red" });

function Card() {
  const Box = leaks ? styled.p({ color: "red" }) : Shared; // styles
  return createElement(Box);
}

function withElement(tag, use) {
  const element = app.appendChild(document.createElement(tag));
  const end = use(element);
  if (!leaks) end();
  element.remove();
}

window.step = () => {
  withElement("input", (input) => {
    const picker = flatpickr(input, {}); // picks
    return () => picker.destroy();
  });
  withElement("menu", (menu) => {
    return autoUpdate(app, menu, () => menu.setAttribute("placed", "")); // floats
  });
  withElement("progress", (spinner) => {
    const tween = gsap.to(spinner, { rotation: 360, repeat: -1 }); // spins
    return () => tween.kill();
  });
  withElement("figure", (figure) => {
    const draggable = interact(figure); // drags
    return () => draggable.unset();
  });
  const history = new UndoManager(notes); // undoes
  if (!leaks) history.destroy();
  for (const content of [createElement(Card), null]) flushSync(() => root.render(content));
};
