export function make(
  tag: string,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElement {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** A paragraph in which backticks mark code. */
export function prose(text: string, attributes: Record<string, string> = {}): HTMLElement {
  return make(
    "p",
    attributes,
    ...text.split("`").map((part, index) => (index % 2 ? make("code", {}, part) : part)),
  );
}
