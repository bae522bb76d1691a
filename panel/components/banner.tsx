import "./messages.css";
import type { ComponentChildren, JSX } from "preact";
import { Icon } from "./icon.tsx";

interface BannerProps {
  tone?: "info" | "warning" | "error";
  children: ComponentChildren;
  actions?: ComponentChildren;
}

/** A line across the top of a view or pane, about something that holds for all of it. */
export function Banner({ tone = "info", children, actions }: BannerProps): JSX.Element {
  return (
    <div class={`banner banner-${tone}`} role={tone === "error" ? "alert" : "note"}>
      <Icon name={tone} />
      <div class="banner-text">{children}</div>
      {actions}
    </div>
  );
}
