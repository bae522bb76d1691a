import "./value-tree.css";
import type { JSX } from "preact";
import type { Preview } from "../../core/protocol/values.ts";
import { Badge } from "./badge.tsx";

/** An opening tag in the colours of the Elements panel. */
export function TagText({ text }: { text: string }): JSX.Element {
  // A sample goes on after its tag, with the entry's value.
  const tag = /^(?:[^">]|"[^"]*")*>/.exec(text)?.[0] ?? text;
  const parts = tag.split(/( [^\s=<>"]+)(="[^"]*"?)?/);
  const classes = [undefined, "token-attribute", "token-attribute-value"];
  return (
    <span class="code">
      <span class="token-element">
        {parts.map(
          (part, index) =>
            part && (
              <span key={index} class={classes[index % 3]}>
                {part}
              </span>
            ),
        )}
      </span>
      {text.slice(tag.length)}
    </span>
  );
}

export function DetachedBadge(): JSX.Element {
  return (
    <Badge tone="warning" title="This node is in no document">
      detached
    </Badge>
  );
}

/** A page value on one line, in the Console's colours. */
export function PreviewText({ value }: { value: Preview }): JSX.Element {
  return (
    <>
      {value.type === "element" ? (
        <TagText text={value.text} />
      ) : (
        <span class={`code token-${value.type}`}>{value.text}</span>
      )}
      {value.detached && (
        <>
          {" "}
          <DetachedBadge />
        </>
      )}
    </>
  );
}
