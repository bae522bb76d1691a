import { expect, test } from "vitest";
import { siteUrl } from "./open.ts";

test.each([
  ["localhost:5173", "http://localhost:5173/"],
  ["localhost", "http://localhost/"],
  ["127.0.0.1/app?x=1", "http://127.0.0.1/app?x=1"],
  ["[::1]", "http://[::1]/"],
  ["example.com/a", "https://example.com/a"],
  ["http://example.com", "http://example.com/"],
])("%s opens %s", (typed, url) => {
  expect(siteUrl(typed)).toBe(url);
});

test.each(["file:///page.html", "./page.html", "javascript:alert(1)", "chrome://version", "http://", "a b"])(
  "%s is refused",
  (typed) => {
    expect(() => siteUrl(typed)).toThrow("is not an http or https URL");
  },
);
