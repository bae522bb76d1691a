/* Chrome Recorder's selectors: CSS, `pierce/`, `xpath/` and `text/`. The browser itself answers for `aria/`. */

type Scope = Document | Element | ShadowRoot;

const WITHOUT_TEXT = "script, style, template, noscript, head";

/** The scope, and every open shadow root within it. */
function withShadowRoots(scope: Scope): Scope[] {
  const roots = [...scope.querySelectorAll("*")].flatMap(({ shadowRoot }) => shadowRoot ?? []);
  return [scope, ...roots.flatMap(withShadowRoots)];
}

export function pierce(scope: Scope, css: string): Element[] {
  return withShadowRoots(scope).flatMap((root) => [...root.querySelectorAll(css)]);
}

export function textOf({ textContent }: Node): string {
  return (textContent ?? "").replace(/\s+/g, " ").trim();
}

function innermostWith(text: string, parent: Scope): Element[] {
  return [...parent.children]
    .filter((child) => !child.matches(WITHOUT_TEXT) && textOf(child).includes(text))
    .flatMap((child) => {
      const inner = innermostWith(text, child);
      return inner.length > 0 ? inner : [child];
    });
}

/** "Save" means the button of that name rather than "Save as". */
function byText(scope: Scope, wanted: string): Element[] {
  const text = wanted.replace(/\s+/g, " ").trim();
  const found = withShadowRoots(scope).flatMap((root) => innermostWith(text, root));
  const exact = found.filter((element) => textOf(element) === text);
  return exact.length > 0 ? exact : found;
}

function byXPath(scope: Scope, path: string): Element[] {
  const context = scope instanceof ShadowRoot ? scope.firstElementChild : scope;
  if (!context) return [];
  const found = document.evaluate(path, context, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
  const nodes = Array.from({ length: found.snapshotLength }, (_, index) => found.snapshotItem(index));
  return nodes.filter((node) => node instanceof Element);
}

function query(scope: Scope, part: string): Element[] {
  const [, type, rest = ""] = /^(pierce|xpath|text)\/(.*)$/s.exec(part) ?? [];
  if (type === "pierce") return pierce(scope, rest);
  if (type === "xpath") return byXPath(scope, rest);
  return type === "text" ? byText(scope, rest) : [...scope.querySelectorAll(part)];
}

export function narrow(scope: Element[] | null, part: string): Element[] {
  const scopes = scope?.map((element) => element.shadowRoot ?? element) ?? [document];
  return scopes.flatMap((each) => query(each, part));
}
