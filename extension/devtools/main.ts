const { panels } = chrome.devtools;

panels.create("Keyhole", "", "/panel/index.html");
panels.elements.createSidebarPane("Keyhole", (pane) => pane.setPage("/panel/sidebar/index.html"));
