import { useLayoutEffect, useRef } from "preact/hooks";

const handlers: { current: () => void }[] = [];

function onKeyDown(event: KeyboardEvent): void {
  const handler = handlers.at(-1);
  if (event.key !== "Escape" || !handler) return;
  // DevTools listens on the document, and would toggle its drawer.
  event.stopPropagation();
  event.preventDefault();
  handler.current();
}

/** Escape calls the handler that was mounted last. With none, the key is left to DevTools. */
export function useEscape(onEscape: () => void): void {
  const handler = useRef(onEscape);
  handler.current = onEscape;
  useLayoutEffect(() => {
    handlers.push(handler);
    document.documentElement.addEventListener("keydown", onKeyDown);
    return () => void handlers.splice(handlers.indexOf(handler), 1);
  }, []);
}
