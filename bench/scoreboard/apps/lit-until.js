// A panel that shows a placeholder until the user signs in, which this user never does.
import { html, render } from "lit-html";
import { until } from "lit-html/directives/until.js";

const session = {};
session.greeting = new Promise((resolve) => {
  session.signIn = resolve;
});
document.addEventListener("signed-in", () => session.signIn("Welcome"));

window.ready = Promise.resolve();
window.step = async () => {
  const outlet = document.getElementById("app");
  render(html`<section><h2>Account</h2><p>${until(session.greeting, "Signed out")}</p></section>`, outlet);
  render(html`<nav>Home</nav>`, outlet);
};
