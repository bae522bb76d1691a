import "./controls.css";
import type { ComponentChildren, JSX } from "preact";
import { Icon, type IconName } from "./icon.tsx";

interface CommonProps {
  onClick(): void;
  /** Why it cannot be used now. It stays focusable, and gives this as its tooltip. */
  disabledReason?: string | null;
  pressed?: boolean;
}

function commonAttributes({ onClick, disabledReason, pressed }: CommonProps): object {
  return {
    "aria-disabled": disabledReason ? true : undefined,
    "aria-pressed": pressed,
    onClick(event: MouseEvent): void {
      event.stopPropagation();
      if (!disabledReason) onClick();
    },
  };
}

interface ButtonProps extends CommonProps {
  children: ComponentChildren;
  variant?: "outlined" | "primary" | "text" | "link";
  icon?: IconName;
  title?: string;
  autofocus?: boolean;
}

export function Button(props: ButtonProps): JSX.Element {
  const { children, variant = "outlined", icon, title, disabledReason, autofocus } = props;
  return (
    <button
      type="button"
      class={variant === "link" ? "link" : `button button-${variant}`}
      title={disabledReason ?? title}
      autofocus={autofocus}
      {...commonAttributes(props)}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

interface IconButtonProps extends CommonProps {
  icon: IconName;
  label: string;
  tabIndex?: number;
}

export function IconButton(props: IconButtonProps): JSX.Element {
  const { icon, label, disabledReason, tabIndex } = props;
  return (
    <button
      type="button"
      class="icon-button"
      aria-label={label}
      title={disabledReason ? `${label}: ${disabledReason}` : label}
      tabIndex={tabIndex}
      {...commonAttributes(props)}
    >
      <Icon name={icon} />
    </button>
  );
}
