import "./toolbar.css";
import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Icon } from "./icon.tsx";

/** A view's filter. Ctrl/Cmd+F focuses it, and Escape empties it. */
export function FilterInput({ label, text }: { label: string; text: Signal<string> }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    const onFind = (event: KeyboardEvent): void => {
      const isFind = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key.toLowerCase() === "f";
      if (!isFind) return;
      // DevTools would open its own search bar, which cannot search an extension's panel.
      event.stopPropagation();
      event.preventDefault();
      input.current?.focus();
      input.current?.select();
    };
    window.addEventListener("keydown", onFind, true);
    return () => window.removeEventListener("keydown", onFind, true);
  }, []);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "Escape" || text.value === "") return;
    event.stopPropagation();
    text.value = "";
  };
  return (
    <label class="filter" title="Words to find, -word to leave out, or /pattern/">
      <Icon name="filter" />
      <input
        ref={input}
        type="search"
        placeholder="Filter"
        aria-label={label}
        spellcheck={false}
        value={text.value}
        onInput={(event) => {
          text.value = event.currentTarget.value;
        }}
        onKeyDown={onKeyDown}
      />
    </label>
  );
}
