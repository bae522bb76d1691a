import "./messages.css";
import type { JSX } from "preact";
import { useEnvironment } from "../app/environment.ts";
import { IconButton } from "./button.tsx";
import { Icon } from "./icon.tsx";
import { Sentence } from "./sentence.tsx";

export function Toast(): JSX.Element {
  const { notices } = useEnvironment();
  const notice = notices.current.value;
  return (
    <div class="toast-area" role="status">
      {notice && (
        <div class="toast">
          {notice.tone === "error" && <Icon name="error" label="Error" />}
          <Sentence text={notice.text} />
          <IconButton icon="close" label="Dismiss" onClick={() => notices.dismiss()} />
        </div>
      )}
    </div>
  );
}
