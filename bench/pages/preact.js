import { h, render } from "preact";
import { container, replaceRowsWith } from "./rows.js";

const Row = ({ row }) => h("li", null, h("b", null, row.label), h("i", null, row.tags.join()));

replaceRowsWith((rows) =>
  render(
    h(
      "ul",
      null,
      rows.map((row) => h(Row, { key: row.id, row })),
    ),
    container,
  ),
);
