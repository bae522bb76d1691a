import "./controls.css";
import type { JSX } from "preact";

const RING = "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2";

/** Strokes on a 16 by 16 grid. */
const PATHS = {
  baseline: "M4 14.5V2.5h8.5l-2 3 2 3H4",
  breakpoint: "M2 4.5h8.5L14 8l-3.5 3.5H2z",
  check: "m3 8.5 3.2 3.2L13 4.8",
  clear: `${RING}M3.8 12.2l8.4-8.4`,
  close: "m4 4 8 8M12 4l-8 8",
  console: "m3 4.5 3.5 3.5L3 11.5M8 12h5",
  copy: "M6 2h7v9H6zM3.5 4.5v9H11",
  error: `${RING}M8 4.8v4M8 10.4v1.2`,
  export: "M8 2v8M4.8 7 8 10.2 11.2 7M3 11v2.5h10V11",
  filter: "M2.5 4.5h11M4.5 8h7M6.5 11.5h3",
  first: "M4.5 4v8M11.5 4l-4 4 4 4",
  garbage: "M2.5 4h11M6 4V2.5h4V4M4 4v9.5h8V4M6.7 6.5V11M9.3 6.5V11",
  hide: "M1.5 8C3 5.3 5.2 4 8 4s5 1.3 6.5 4C13 10.7 10.8 12 8 12s-5-1.3-6.5-4M2.5 2.5l11 11",
  import: "M8 10.5v-8M4.8 5.5 8 2.3l3.2 3.2M3 11v2.5h10V11",
  info: `${RING}M8 7.2v4M8 4.6v1.2`,
  keyhole: "M6.6 8.3a3.2 3.2 0 1 1 2.8 0L10.8 14H5.2z",
  last: "M11.5 4v8M4.5 4l4 4-4 4",
  next: "m6 4 4 4-4 4",
  page: "M3.5 2h6l3 3v9h-9zM7 7.5 5.5 9.3 7 11M9 7.5l1.5 1.8L9 11",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  previous: "m10 4-4 4 4 4",
  reload: "M13 8a5 5 0 1 1-1.6-3.7L13 6M13 2.5V6H9.5",
  resume: "M5 3.5v9L12.5 8z",
  reveal: "M6 13H2.5V2.5H13V6M8 8l2 6 1.2-2.8L14 10zM11.2 11.2l3 3",
  settings:
    "M2.5 5h6M11.5 5h2M2.5 11h2M7.5 11h6M10 3.5a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3M6 9.5a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3",
  warning: "M8 2.5 14.3 13.3H1.7zM8 6.3v3.4M8 10.7v1.2",
  zoomIn: "M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M10.3 10.3 14 14M5 7h4M7 5v4",
  zoomOut: "M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M10.3 10.3 14 14M5 7h4",
  zoomReset: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
} as const;

export type IconName = keyof typeof PATHS;

/** Decorative, unless it has a `label`. */
export function Icon({ name, label }: { name: IconName; label?: string }): JSX.Element {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 16 16" role="img" aria-label={label} aria-hidden={!label}>
      <path d={PATHS[name]} />
    </svg>
  );
}
