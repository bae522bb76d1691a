import { expect, test } from "vitest";
import { writesOuterVariable } from "./outer-writes.ts";

test.each([
  "(line) => void (log += line)",
  "e=>{t[e.id]=e}",
  "function(e){n[r[e]]??=[]}",
  "add(e){let t=grow(e);bytes=t}",
  "async e=>{for(let t of e)o+=t}",
])("%s writes an outer variable", (source) => {
  expect(writesOuterVariable(source)).toBe(true);
});

test.each([
  "(e,t)=>{e[t]=1}",
  'function(e){let t="";t+=e;return t}',
  "e=>{e=e||{}}",
  "add(e){this.text+=e;this.#rows[e]=1}",
  "e=>t[e]===n",
])("%s does not", (source) => {
  expect(writesOuterVariable(source)).toBe(false);
});
