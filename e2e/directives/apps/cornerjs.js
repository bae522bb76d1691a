import "../../../playground/specimens/directive/install.ts";

directive("Mark", {
  load: (element) => note("load", "mark", element),
  alter: (element) => note("alter", "mark", element),
  unload: (element) => note("unload", "mark", element),
});

export async function run() {
  const host = document.getElementById("host");
  host.innerHTML = `<mark id="a" size="1"><p id="b" data-mark="width: 100, height: 200">
    <i id="c" class="directive-mark"></i></p></mark>`;
  await tick();
  host.querySelector("p").dataset.mark = "width: 300, height: 200";
  await tick();
  host.replaceChildren();
  await tick();
}
