import angular from "angular";

const app = angular.module("app", []);
app.config(["$compileProvider", (provider) => provider.debugInfoEnabled(false)]);

app.directive("postMark", () => (scope, { 0: element }) => {
  note("load", "post-mark", element);
  scope.$on("$destroy", () => note("unload", "post-mark", element));
});

app.directive("preMark", () => ({
  restrict: "C",
  compile: () => ({
    pre(_, wrapped) {
      note("load", "pre-mark", wrapped[0]);
      wrapped.on("$destroy", () => note("unload", "pre-mark", wrapped[0]));
    },
  }),
}));

class Card {
  static $inject = ["$element"];
  constructor({ 0: element }) {
    this.element = element;
    note("load", "user-card", element);
  }
  $onChanges() {
    note("alter", "user-card", this.element);
  }
  $onDestroy() {
    note("unload", "user-card", this.element);
  }
}
app.component("userCard", {
  bindings: { size: "<" },
  controller: Card,
  template: '<i id="c" post-mark></i>',
});

function Clock($scope, $interval) {
  const timer = $interval(() => $scope.ticks++, 60_000);
  if ($scope.tidy) $scope.$on("$destroy", () => $interval.cancel(timer));
}
app.controller("Clock", ["$scope", "$interval", Clock]);

const keptScopes = [];
app.directive("keeper", () => ({ scope: true, link: (scope) => scope.tidy || keptScopes.push(scope) }));

const injector = angular.bootstrap(document.getElementById("host"), ["app"], { strictDi: true });
export const root = injector.get("$rootScope");

export async function run() {
  for (const change of [{ open: true, size: 1 }, { size: 2 }, { open: false }]) {
    root.$apply(() => Object.assign(root, change));
  }
  // ng-if keeps what it has removed until the next frame.
  await new Promise(requestAnimationFrame);
}

export function compileAndRemove(markup, { destroys, tidy }) {
  const scope = Object.assign(root.$new(), { tidy });
  const element = injector.get("$compile")(markup)(scope);
  document.body.append(element[0]);
  if (destroys) scope.$destroy();
  element.remove();
}

// A bundler would drop an array that nothing reads.
export const keptCount = () => keptScopes.length;
