// These two come first: the cards make WeakMaps and register directives as they load.
import { isPolyfilled } from "./page/weak-map-polyfill.ts";
import "./specimens/directive/install.ts";
import { sections } from "./cards/sections.ts";
import { make } from "./page/elements.ts";
import { sectionView } from "./page/section-view.ts";
import "./page/console-specimens.ts";

const LEGACY_NOTICE =
  "Legacy mode has hidden the native WeakMap, so this page installed a shim of parallel arrays. The twins that rely on WeakMap now leak too.";

document
  .querySelector("nav")
  ?.append(...sections.map(({ id, title }) => make("a", { href: `#${id}` }, title)));
document
  .querySelector("main")
  ?.replaceChildren(
    isPolyfilled ? make("p", { class: "notice" }, LEGACY_NOTICE) : "",
    ...sections.map(sectionView),
  );
