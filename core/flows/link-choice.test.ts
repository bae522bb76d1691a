import { expect, test } from "vitest";
import { chooseLinks } from "./link-choice.ts";

const PAGE = "https://app.example/home";
const link = (href, text = "Open", more = {}) => ({
  url: new URL(href, PAGE).href,
  text,
  visible: true,
  ...more,
});
const reasonFor = (...links) => chooseLinks(links, PAGE).skipped[0]?.reason;

test.each([
  ["/logout", "Bye"],
  ["/auth/sign_out", ""],
  ["/x?action=deleteItem", ""],
  ["#/account/log-off", ""],
  ["/x", "Remove from list"],
  ["/x", "Déconnexion"],
  ["/x", "Konto löschen"],
  ["/x", "ログアウト"],
  ["/x", "Выйти"],
])("%s named %j is not clicked", (href, text) => {
  expect(reasonFor(link(href, text))).toBe("dangerous");
});

test.each(["/blog-outline", "/design-office", "#/settings", "/login", "/docs/v1.2"])(
  "%s is followed",
  (href) => {
    expect(chooseLinks([link(href)], PAGE).chosen).toHaveLength(1);
  },
);

test("an address is judged by all its links", () => {
  expect(reasonFor(link("/x", ""), link("/x", "Sign out"))).toBe("dangerous");
  expect(reasonFor(link("/x", "", { visible: false }), link("/x"))).toBeUndefined();
});

test.each(["mailto:a@app.example", "https://app.example:8443/", "http://app.example/", "javascript:void(0)"])(
  "%s is of another origin",
  (href) => expect(reasonFor(link(href))).toBe("otherOrigin"),
);
