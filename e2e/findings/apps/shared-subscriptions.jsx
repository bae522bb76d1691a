import { configureStore } from "@reduxjs/toolkit";
import $ from "jquery";
import { useEffect, useState } from "react";
import { Subject } from "rxjs";
import { leaks, show } from "./stage.js";

const store = configureStore({ reducer: (state = 0) => state });
const messages = new Subject();

function Row() {
  const [, setStale] = useState(false);
  useEffect(() => {
    const refresh = () => setStale(true);
    const unsubscribe = store.subscribe(refresh);
    const subscription = messages.subscribe(refresh);
    $(window).on("resize", refresh);
    return () => {
      unsubscribe();
      subscription.unsubscribe();
      $(window).off("resize", refresh);
    };
  }, []);
  return <li />;
}

function Cart() {
  const [, setItems] = useState(0);
  useEffect(() => {
    const unsubscribe = store.subscribe(() => setItems(store.getState())); // to the store
    store.dispatch({ type: "opened" });
    return leaks ? undefined : unsubscribe;
  }, []);
  return <p />;
}

function Chat() {
  const [, setMessage] = useState("");
  useEffect(() => {
    const subscription = messages.subscribe((message) => setMessage(message)); // to the subject
    return leaks ? undefined : () => subscription.unsubscribe();
  }, []);
  return <p />;
}

function Chart() {
  const [, setWidth] = useState(0);
  useEffect(() => {
    const measure = () => setWidth(innerWidth);
    $(window).on("resize", measure); // to the window
    return leaks ? undefined : () => void $(window).off("resize", measure);
  }, []);
  return <p />;
}

function showList() {
  show(
    <ul>
      {Array.from({ length: 20 }, (_, row) => `row ${row}`).map((key) => (
        <Row key={key} />
      ))}
    </ul>,
  );
  store.dispatch({ type: "listed" });
}

window.step = () => {
  for (const View of [Cart, Chat, Chart]) show(<View />);
  showList();
};
showList();
