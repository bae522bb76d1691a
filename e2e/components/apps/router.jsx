import { createRoot } from "react-dom/client";
import { Link, MemoryRouter } from "react-router";

function Inbox() {
  return <Link to="/sent">Sent</Link>;
}

createRoot(document.getElementById("host")).render(
  <MemoryRouter>
    <Inbox />
  </MemoryRouter>,
);
