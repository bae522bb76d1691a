import "./controls.css";
import type { ComponentChildren, JSX } from "preact";

interface BadgeProps {
  children: ComponentChildren;
  tone?: "neutral" | "info" | "success" | "warning" | "error";
  title?: string;
}

export function Badge({ children, tone = "neutral", title }: BadgeProps): JSX.Element {
  return (
    <span class={`badge badge-${tone}`} title={title}>
      {children}
    </span>
  );
}
