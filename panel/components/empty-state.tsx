import "./messages.css";
import type { ComponentChildren, JSX } from "preact";
import { Icon, type IconName } from "./icon.tsx";

interface EmptyStateProps {
  title: string;
  /** Why it is empty, and what to do next. */
  children?: ComponentChildren;
  actions?: ComponentChildren;
  icon?: IconName;
}

export function EmptyState({ title, children, actions, icon }: EmptyStateProps): JSX.Element {
  return (
    <div class="empty-state">
      {icon && <Icon name={icon} />}
      <h2>{title}</h2>
      {children && <div class="empty-state-text">{children}</div>}
      {actions && <div class="button-row">{actions}</div>}
    </div>
  );
}
