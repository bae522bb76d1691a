import $ from "jquery";

const leaks = !location.search.includes("clean");

window.step = () => {
  $(window).on("resize.panel", () => {}); // listens
  if (!leaks) $(window).off(".panel");
};
