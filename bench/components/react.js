import { createElement as h, useEffect, useState } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { container, showRowsWith } from "./rows.js";

function PlainRow({ row }) {
  return h("li", null, h("b", null, row.label), h("i", null, row.tags.join()));
}

function RowWithEffect({ row }) {
  const [isOpen] = useState(false);
  useEffect(() => {
    row.isShown = !isOpen;
    return () => {
      row.isShown = false;
    };
  }, [row, isOpen]);
  return PlainRow({ row });
}

const Row = location.hash.includes("effect") ? RowWithEffect : PlainRow;
const root = createRoot(container);
const list = (rows) =>
  h(
    "ul",
    null,
    rows.map((row) => h(Row, { key: row.id, row })),
  );
showRowsWith((rows) => flushSync(() => root.render(list(rows))));
