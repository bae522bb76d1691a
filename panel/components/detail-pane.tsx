import "./panes.css";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import * as v from "valibot";
import { useEscape } from "../hooks/use-escape.ts";
import { usePreference } from "../hooks/use-preference.ts";
import { IconButton } from "./button.tsx";

interface DetailPaneProps {
  label: string;
  title: ComponentChildren;
  /** Buttons beside the title. */
  actions?: ComponentChildren;
  onClose(): void;
  children: ComponentChildren;
}

/** The details of a selected row. Escape closes it. */
export function DetailPane({ label, title, actions, onClose, children }: DetailPaneProps): JSX.Element {
  const pane = useRef<HTMLElement>(null);
  const opener = useRef<Element | null>(null);
  useLayoutEffect(() => {
    opener.current = document.activeElement;
  }, []);
  const close = (): void => {
    const hasFocus = pane.current?.contains(document.activeElement);
    if (hasFocus && opener.current instanceof HTMLElement) opener.current.focus();
    onClose();
  };
  useEscape(close);
  return (
    <section ref={pane} class="fill" aria-label={label}>
      <div class="detail-title">
        <h2 class="ellipsis">{title}</h2>
        {actions}
        <IconButton icon="close" label="Close details" onClick={close} />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div class="scroll" tabIndex={0}>
        {children}
      </div>
    </section>
  );
}

interface SectionProps {
  /** Names its remembered state. */
  id: string;
  title: ComponentChildren;
  /** Controls at the end of the heading, shown while it is open. */
  actions?: ComponentChildren;
  collapsed?: boolean;
  /** Lets a table or tree reach the edges. */
  flush?: boolean;
  children: ComponentChildren;
}

/** A part of a detail pane that folds away. */
export function Section({
  id,
  title,
  actions,
  collapsed = false,
  flush,
  children,
}: SectionProps): JSX.Element {
  const open = usePreference(`${id}.open`, v.boolean(), !collapsed);
  const toggle = (): void => {
    open.value = !open.value;
  };
  return (
    <div class="section">
      <div class="section-title">
        <h3>
          <button type="button" aria-expanded={open.value} onClick={toggle}>
            <span class="twisty" />
            {title}
          </button>
        </h3>
        {open.value && actions}
      </div>
      {open.value && <div class={flush ? "section-body flush" : "section-body"}>{children}</div>}
    </div>
  );
}

/** Labelled values in two columns. A fact without a value is left out. */
export function Facts({ facts }: { facts: Record<string, ComponentChildren> }): JSX.Element {
  return (
    <dl class="facts">
      {Object.entries(facts)
        .filter(([, value]) => value || value === 0)
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
