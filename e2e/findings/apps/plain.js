const leaks = !location.search.includes("clean");

const charts = {};
let lastId = 0;

class Chart {
  id = `chart${++lastId}`;
  constructor() {
    charts[this.id] = this;
  }
  dispose() {
    delete charts[this.id];
  }
}

function showChart() {
  const chart = new Chart(); // makes a chart
  if (!leaks) chart.dispose();
}

const popups = [];

function createPopup() {
  const popup = { close: () => popups.splice(popups.indexOf(popup), 1) };
  popups.push(popup);
  return popup;
}

class Editor {
  destroy() {
    this.text = "";
  }
}

class Workspace {
  static recentEditors = [];
  undoStack = [];
}

function edit() {
  const editor = new Editor();
  editor.destroy();
  if (leaks) Workspace.recentEditors.push(editor);
}

const workspace = new Workspace(); // the workspace
let handler = () => 0;

function wrapHandler() {
  const rows = new Array(1e4).fill(0);
  const previous = leaks ? handler : null; // the link
  handler = () => previous?.() + rows.length;
}

const panel = document.body.appendChild(document.createElement("section"));
panel.className = "inbox wide";
panel.setAttribute("aria-description", "A description that is far too long for any path");
const expando = `store${Math.random()}`;
panel[expando] = { unread: [] };

window.step = () => {
  showChart();
  const popup = createPopup();
  if (!leaks) popup.close();
  edit();
  wrapHandler();
  if (leaks) workspace.undoStack.push(Math.random());
  if (leaks) document.querySelector(".inbox")[expando].unread.push("mail");
};
