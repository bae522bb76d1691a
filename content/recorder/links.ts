import type { Link, Whereabouts } from "../../core/flows/page-script.ts";
import { isVisible } from "./elements.ts";
import { pierce, textOf } from "./query.ts";
import { selectorsOf, selectorsOfLink } from "./selectors.ts";

const ANCHORS = "a[href]";
const SUBMITTING =
  "[data-method]:not([data-method=get i]), [data-turbo-method]:not([data-turbo-method=get i]), [data-confirm], [data-turbo-confirm], [hx-post], [hx-put], [hx-patch], [hx-delete]";
const MOST_LINKS = 500;
const LONGEST_TEXT = 200;

function leadsToElement(url: URL): boolean {
  if (url.href.split("#")[0] !== location.href.split("#")[0]) return false;
  const name = url.hash.slice(1);
  const isNamed = (element: Element): boolean =>
    [element.getAttribute("id"), element.getAttribute("name")].some(
      (each) => each !== null && (each === name || encodeURI(each) === name),
    );
  return name === "" || name === "top" || [...document.querySelectorAll("[id], a[name]")].some(isNamed);
}

function describe(element: Element): Link {
  const href = element.matches(ANCHORS) ? element.getAttribute("href") : null;
  const url = href === null ? null : URL.parse(href, element.baseURI);
  const target = element.getAttribute("target") ?? document.querySelector("base")?.target ?? "";
  const labels = [element, ...element.querySelectorAll("img, svg")].flatMap((each) =>
    ["aria-label", "title", "alt"].map((name) => each.getAttribute(name)),
  );
  const { x, width } = element.getBoundingClientRect();
  const centre = x + width / 2;
  return {
    url: url?.href ?? "",
    text: [textOf(element), ...labels].filter(Boolean).join(" ").slice(0, LONGEST_TEXT),
    selectors: href === null ? selectorsOf(element) : selectorsOfLink(element),
    visible: isVisible(element),
    isAside: centre < 0 || centre > innerWidth,
    download: element.hasAttribute("download"),
    opensElsewhere: url !== null && !/^(_self|_top|_parent|)$/i.test(target),
    isAnchor: url !== null && leadsToElement(url),
    submits: element.matches(SUBMITTING),
  };
}

/** A match that has links in it stands for them. Any other is followed itself, since buttons navigate too. */
export function links(selector: string | null): Link[] {
  const found = pierce(document, selector ?? ANCHORS).flatMap((element) => {
    const inner = pierce(element, ANCHORS);
    return inner.length > 0 ? inner : [element];
  });
  return [...new Set(found)].slice(0, MOST_LINKS).map(describe);
}

export function whereabouts(): Whereabouts {
  return {
    url: location.href,
    title: document.title,
    width: innerWidth,
    height: innerHeight,
    loaded: document.readyState === "complete",
  };
}
