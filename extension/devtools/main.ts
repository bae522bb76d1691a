import { shareTheme } from "../host/theme.ts";
import { watchWorkers } from "../host/worker-watch.ts";

const { panels } = chrome.devtools;

shareTheme();
panels.create("Keyhole", "/extension/icons/icon-32.png", "/extension/panel/index.html");
panels.elements.createSidebarPane("Keyhole", (pane) => pane.setPage("/extension/panel/sidebar/index.html"));

// From here, so that workers are tracked before the panel is first shown.
watchWorkers();
