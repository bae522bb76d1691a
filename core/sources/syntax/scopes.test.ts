// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are code
import fc from "fast-check";
import { expect, test } from "vitest";
import { definitionStartingAt, definitionsAround } from "./definitions.ts";
import { Outline } from "./outline.ts";
import { declarationOf } from "./scopes.ts";

const outlineOf = (text) => new Outline(text, { start: 0, end: text.length });

/** `‸` marks where `e` is used, and `▸` its declaration. */
test.each([
  "var a=1,▸e=2;function f(e){}‸e",
  "let e;function f(t,▸e){return()=>‸e}",
  "let ▸e;f(e=>e+1,‸e)",
  "let e;f(▸e=>t=>g(‸e))",
  "let e;f(async({a:[▸e=1],...t})=>{‸e})",
  "let ▸e;f(({e:t})=>‸e)",
  "let e;function f(){if(a){b:{for(var t=1,▸e;;);}}return ‸e}",
  "let ▸e;function f(){if(a){let e}return ‸e}",
  "let ▸e;function f(){g(function(){var e});return ‸e}",
  "let e;for(let ▸e of a)f(‸e)",
  "let ▸e;for(let e of a){}f(‸e)",
  "let e;try{}catch(▸e){‸e}",
  "let ▸e;a.catch(e),f(‸e)",
  "var a=class e{},b=class ▸e{m(){‸e}}",
  "var a=function e(){};function ▸e(){}‸e",
  "class A{static for(▸e){‸e}}",
  'import a,{b as ▸e}from"x";‸e',
  'var t="a"in b,▸e;‸e',
  "let e;function f(▸e){g(/[)}'\"]/,'}',`}${{a:`)`}}`);/* } */if(a)/}/.test(b);a/b;// }\n‸e/2}",
  "let e;f(▸e=>`${‸e}`)",
  "const a = () => 1\nconst ▸e = 2\nfunction f() {\n  return ‸e\n}",
  "function f(e){}‸e",
])("%s", (marked) => {
  const declared = marked.replace("‸", "").indexOf("▸");
  const used = marked.replace("▸", "").indexOf("‸");
  expect(declarationOf(outlineOf(marked.replace(/[‸▸]/g, "")), "e", used)).toBe(
    declared < 0 ? null : declared,
  );
});

test.each([
  ["let ▸e,t;function f(e){return ‸()=>t}", ["t"], 0],
  ["let e,t,n;function f(▸e){let t;return ‸()=>t}", ["t"], 0],
  ["let ▸e,t;function f(e,t){return ‸()=>t}", ["t"], 1],
  ["let e;function f(▸e){return ‸()=>t}", ["fromAnotherScript"], 0],
])("a shadowed variable is told by its scope's others: %s", (marked, siblings, lookalikes) => {
  const outline = outlineOf(marked.replace(/[‸▸]/g, ""));
  const used = marked.replace("▸", "").indexOf("‸");
  expect(declarationOf(outline, "e", used, { siblings, lookalikes })).toBe(marked.indexOf("▸"));
});

test("any text has an outline", () => {
  const piece = fc.constantFrom(..."()[]{}'\"`/\\\n,;=*e ", "${", "=>", "var ", "class ", "function ", "for");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40 }), fc.nat(40), (pieces, offset) => {
      const text = pieces.join("");
      const outline = outlineOf(text);
      const declared = declarationOf(outline, "e", offset);
      if (declared !== null) expect(text[declared]).toBe("e");
      for (const { start, end } of definitionsAround(outline, offset))
        expect(start < offset && offset < end).toBe(true);
      expect(definitionStartingAt(outline, offset)?.start ?? 0).toBeLessThanOrEqual(offset + 40);
    }),
    { seed: 5, numRuns: 3000 },
  );
});
