import "./panel.css";
import type { JSX } from "preact";
import { HuntDialog } from "../hunt/hunt-dialog.tsx";
import { ShownView } from "./shown-view.tsx";
import { TopBar } from "./top-bar.tsx";

export function Panel(): JSX.Element {
  return (
    <main class="fill">
      <h1 class="visually-hidden">Keyhole</h1>
      <TopBar />
      <ShownView />
      <HuntDialog />
    </main>
  );
}
