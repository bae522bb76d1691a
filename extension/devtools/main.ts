import { BROWSER } from "../browser-name.ts";
import { joinRecorder } from "../host/offered-recording.ts";
import { shareTheme } from "../host/theme.ts";
import { watchWorkers } from "../host/worker-watch.ts";

const { panels } = chrome.devtools;

shareTheme();
panels.create("Keyhole", "/extension/icons/icon-32.png", "/extension/panel/index.html", (panel) => {
  if (BROWSER === "chromium") joinRecorder(panel);
});
panels.elements.createSidebarPane("Keyhole", (pane) => pane.setPage("/extension/panel/sidebar/index.html"));

// From here, so that workers are tracked before the panel is first shown.
watchWorkers();
