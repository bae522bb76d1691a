import * as React from "react";
import { createPortal, flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { STARTERS, subscribers } from "./leaks.js";

const { Component, forwardRef, lazy, memo, StrictMode, Suspense, useEffect, useRef, useState } = React;

let shared;
async function show(tree) {
  shared ??= createRoot(document.getElementById("host"));
  flushSync(() => shared.render(tree));
  await tick();
}

function useNotes(name, id) {
  const isMounted = useRef(false);
  useEffect(() => {
    note(isMounted.current ? "alter" : "load", name, { id });
    isMounted.current = true;
  });
  useEffect(() => () => note("unload", name, { id }), [name, id]);
}

function Row({ id, size }) {
  useNotes("Row", id);
  return <li id={id}>{size}</li>;
}
const Still = memo(() => {
  useNotes("Still", "still");
  return <b id="still" />;
});
const Field = forwardRef((_, ref) => {
  useNotes("Field", "field");
  return <input id="field" ref={ref} />;
});
function Dialog() {
  useNotes("Dialog", "dialog");
  return createPortal(<p id="dialog" />, document.body);
}
function List({ ids, size }) {
  useNotes("List", "list");
  return (
    <ul id="list">
      {ids.map((id) => (
        <Row key={id} id={id} size={size} />
      ))}
      <Still />
      <Field />
      {size === 1 && <Dialog />}
    </ul>
  );
}

class Clock extends Component {
  componentDidMount() {
    note("load", "Clock", this.props);
  }
  componentDidUpdate = () => note("alter", "Clock", this.props);
  componentWillUnmount() {
    note("unload", "Clock", this.props);
  }
  render() {
    return <time id={this.props.id}>{this.props.children}</time>;
  }
}

export async function run() {
  await show(<List ids={["a", "b"]} size={1} />);
  await show(<List ids={["b", "c"]} size={2} />);
  await show(null);
  for (const hour of [1, 2]) {
    await show(
      <Clock id="outer">
        <Clock id="inner">{hour}</Clock>
      </Clock>,
    );
  }
  // A second root in the same container.
  shared.unmount();
  shared = undefined;
  await show(<Row id="again" size={3} />);
  await show(<List ids={["kept"]} size={2} />);
}

export const showMany = (count) =>
  show(<List ids={Array.from({ length: count }, (_, id) => `r${id}`)} size={2} />);

function Users() {
  const [, setUsers] = useState([]);
  useEffect(() => {
    subscribers.add(setUsers);
  }, []);
  return <ul />;
}

export async function visitUsers() {
  await show(<Users />);
  await show(null);
}

/** It listens while it renders, where no callback is running. */
function Sidebar() {
  useState(() => matchMedia("(width < 700px)").addListener(() => {}));
  return <nav />;
}

export async function visitSidebar() {
  await show(<Sidebar />);
  await show(null);
}

const previews = [];

function Preview({ isTidy }) {
  const element = useRef(null);
  useEffect(() => {
    previews.push({ element: element.current });
    return () => isTidy && previews.pop();
  }, [isTidy]);
  return <figure ref={element} />;
}

export async function visitPreview(isTidy) {
  await show(<Preview isTidy={isTidy} />);
  await show(null);
}

function Widget({ kind, isTidy }) {
  const element = useRef(null);
  useEffect(() => {
    const stop = STARTERS[kind](element.current);
    return () => isTidy && stop();
  }, [kind, isTidy]);
  return <p ref={element} />;
}

class Boundary extends Component {
  state = { hasFailed: false };
  static getDerivedStateFromError = () => ({ hasFailed: true });
  componentDidCatch(error) {
    noted.push(error.message);
  }
  render() {
    return this.state.hasFailed ? null : this.props.children;
  }
}

function Brittle({ isTidy }) {
  useEffect(() => {
    if (!isTidy) throw new Error("brittle");
  }, [isTidy]);
  return <p />;
}

export async function visit(kind, isTidy) {
  if (kind === "root") {
    const container = document.body.appendChild(document.createElement("div"));
    const root = createRoot(container);
    flushSync(() => root.render(<Widget kind="listener" isTidy />));
    await tick();
    if (isTidy) root.unmount();
    return container.remove();
  }
  const widget = kind === "error" ? <Brittle isTidy={isTidy} /> : <Widget kind={kind} isTidy={isTidy} />;
  await show(<Boundary>{widget}</Boundary>);
  await show(null);
}

/** Everything in React that runs an effect twice, hides a tree or keeps one. */
export async function visitOddities() {
  const Activity = React.Activity ?? (({ children }) => children);
  const tidy = Object.keys(STARTERS).map((kind) => <Widget key={kind} kind={kind} isTidy />);
  let arrive;
  const Late = lazy(() => new Promise((resolve) => (arrive = () => resolve({ default: () => tidy }))));
  const page = (mode, late) => (
    <StrictMode>
      <Activity mode={mode}>{tidy}</Activity>
      <Suspense fallback={tidy}>
        {tidy}
        {late}
      </Suspense>
      {createPortal(tidy, offDocument)}
    </StrictMode>
  );
  const offDocument = document.createElement("div");
  await show(page("visible"));
  await show(page("hidden", <Late />));
  arrive();
  await show(page("visible", <Late />));
  await show(page("hidden"));
}

export const clear = () => show(null);
