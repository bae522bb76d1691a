// Creates a grid of 5,000 rows, sorts, filters and destroys it. Uses the prebuilt, minified bundle, which has no source map.
import { $, expose, frame, leaky, rows, until } from "./large-app.js";

const rowData = rows(5000),
  exporters = {};
let count = 0;
function open() {
  const host = $("#app").appendChild(document.createElement("div")),
    id = `grid${count++}`;
  host.style.height = "500px";
  const api = agGrid.createGrid(host, {
    rowData,
    pagination: true,
    rowSelection: { mode: "multiRow" },
    defaultColDef: { filter: true, floatingFilter: true },
    columnDefs: ["id", "name", "city", "score"].map((field) => ({ field })),
  });
  if (leaky) exporters[id] = { api, host }; // LEAK
  return {
    api,
    close() {
      api.destroy();
      host.remove();
    },
  };
}
expose(Promise.resolve(), async () => {
  const { api, close } = open();
  await until(() => $(".ag-cell"));
  $(".ag-header-cell[col-id=score] .ag-header-cell-label").click();
  await frame();
  api.setGridOption("quickFilterText", "Lima");
  await frame();
  close();
  await frame();
});
