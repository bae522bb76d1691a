import "angular/angular.js";

const leaks = !location.search.includes("clean");
const host = document.body.appendChild(document.createElement("main"));
const root = window.angular.bootstrap(host, []).get("$rootScope");

window.step = () => {
  const scope = root.$new(); // makes a scope
  const stop = root.$watch("user", () => {}); // watches
  if (leaks) return;
  scope.$destroy();
  stop();
};
