/** It keeps the rows that it shows, and leaves a listener behind that keeps the module. */
export const list = (
  name: string,
  blankLines: number,
): string => `${"\n".repeat(blankLines)}const ${name} = new Map();
export function show() {
  for (let n = 0; n < 5; n++) ${name}.set(document.querySelector("main").appendChild(document.createElement("p")), n);
}
addEventListener("${name}", show);
window.version = "${name}";`;

/** `firstRows` loses its elements when the first version's do, and is a true leak. */
export const HOT = {
  "list.js": list("rows", 0),
  "index.js": `import { show } from "./list.js";
const main = document.querySelector("main");
show();
const firstRows = new Set([1, 2, 3].map(() => main.appendChild(document.createElement("hr"))));
window.keep = firstRows;
const redraw = (module) => { main.replaceChildren(); (module?.show ?? show)(); };
if (import.meta.hot) import.meta.hot.accept("./list.js", redraw);
else import.meta.webpackHot.accept("./list.js", redraw);`,
};
