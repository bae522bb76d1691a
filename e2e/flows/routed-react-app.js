import { createElement as h } from "react";
import { createRoot } from "react-dom/client";
import { createBrowserRouter, Link, Outlet, RouterProvider, ScrollRestoration } from "react-router";

const Layout = () => h("div", null, h(Link, { to: "/about" }, "About"), h(Outlet), h(ScrollRestoration));
const router = createBrowserRouter([
  { path: "/", element: h(Layout), children: [{ path: "*", element: h("p", null, "A page") }] },
]);

createRoot(document.querySelector("main")).render(h(RouterProvider, { router }));
