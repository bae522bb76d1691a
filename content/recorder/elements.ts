const CONTROLS =
  "a[href], button, input, select, textarea, summary, label, [contenteditable], [role=button], [role=link], [role=tab], [role^=menuitem], [role=option], [role=checkbox], [role=radio], [role=switch]";
const TYPED_INPUTS = ["text", "search", "url", "tel", "email", "number", "password"];

/** The element and those that it is drawn in, through slots and shadow roots. */
export function withAncestors(element: Element): Element[] {
  const { assignedSlot, parentElement, parentNode } = element;
  const parent = assignedSlot ?? parentElement ?? (parentNode instanceof ShadowRoot ? parentNode.host : null);
  return parent ? [element, ...withAncestors(parent)] : [element];
}

/** The button or link that an icon or a label's text is part of; otherwise the element itself. */
export function controlOf(element: Element): Element {
  return withAncestors(element).find((each) => each.matches(CONTROLS)) ?? element;
}

export function isVisible(element: Element): boolean {
  const { width, height } = element.getBoundingClientRect();
  return width > 0 && height > 0 && element.checkVisibility({ visibilityProperty: true });
}

export function takesTyping(element: Element): boolean {
  if (element instanceof HTMLInputElement) return TYPED_INPUTS.includes(element.type);
  return (
    element instanceof HTMLTextAreaElement || (element instanceof HTMLElement && element.isContentEditable)
  );
}

export function changesElements({ addedNodes, removedNodes }: MutationRecord): boolean {
  return [...addedNodes, ...removedNodes].some((node) => node instanceof Element);
}
