import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { useProbeRig } from "../support/probe-page.ts";

const rig = useProbeRig();
let runtime: string;
beforeAll(async () => {
  runtime = await rig.server.bundle("playground/specimens/directive/install.ts");
});

/** `logged(name)` registers a directive that logs; `logOf(change)` answers with what a change made it log. */
const HELPERS = `
  const log = [];
  const note = (phase) => (element, options) =>
    log.push([phase, element.id, JSON.stringify(options)].filter(Boolean).join(" "));
  const logged = (name) => directive(name, { load: note("load"), alter: note("alter"), unload: note("unload") });
  const logOf = async (change) => { change(); await new Promise((done) => setTimeout(done)); return log.splice(0); };
  const show = (markup) => logOf(() => { host.innerHTML = markup; });`;

async function open(body = "") {
  const opened = await rig.openHtml(
    `<script src="${runtime}"></script><script>${HELPERS}</script><div id="host"></div>${body}`,
    { probe: false },
  );
  return {
    ...opened,
    logOf: (change: string) => opened.evaluate(`logOf(() => { ${change} })`),
    show: (markup: string) => opened.evaluate(`show(${JSON.stringify(markup)})`),
  };
}

describe("registering", () => {
  test("names ignore case, and a second registration throws", async () => {
    const { logOf, show, evaluate } = await open();
    await logOf(`logged("TeSt")`);
    expect(await show(`<TEST id=a></TEST><p id=b class="tEsT"></p><p id=c TEST></p>`)).toEqual([
      `load a {"id":"a"}`,
      "load b",
      "load c {}",
    ]);
    await expect(evaluate(`logged("test")`)).rejects.toThrow('"test" is already registered');
  });

  test("a bad name or callback is refused, and takes no name", async () => {
    const { logOf, evaluate } = await open("<p id=a class=test>");
    for (const args of [
      `"", () => {}`,
      `"a b", () => {}`,
      `1, () => {}`,
      `"test"`,
      `"test", {}`,
      `"test", { load: 1 }`,
    ]) {
      await expect(evaluate(`directive(${args})`)).rejects.toThrow("TypeError");
    }
    expect(await logOf(`directive("test", note("bare"))`)).toEqual(["bare a"]);
  });

  test("a late registration applies to existing elements at once, and only itself", async () => {
    const { logOf, evaluate } = await open(`<p id=a class="early late"><b id=b class=late></b></p>`);
    await logOf(`logged("early")`);
    expect(await evaluate(`logged("late"); log.splice(0)`)).toEqual(["load a", "load b"]);
  });

  test("a registration during parsing sees whole elements", async () => {
    const { evaluate } = await open(
      `<div class=test><script>directive("test", (element) => log.push(element.querySelectorAll("b").length))</script><b></b><b></b></div>`,
    );
    expect(await evaluate("log")).toEqual([2]);
  });

  test("a registration inside a load keeps parents first", async () => {
    const { logOf, show } = await open();
    await logOf(`directive("outer", () => logged("inner"))`);
    expect(await show(`<div id=a class=inner><div class=outer><p id=b class=inner></p></div></div>`)).toEqual(
      ["load a", "load b"],
    );
  });
});

describe("matching", () => {
  test("a tag, an attribute or a class matches, bare or with either prefix", async () => {
    const { logOf, show } = await open();
    await logOf(`directive("test", (element) => log.push(element.id))`);
    const names = ["test", "data-test", "directive-test", "x-test", "tests"];
    const markup = names.map(
      (name) =>
        `<${name} id="${name} tag"></${name}><p id="${name} attribute" ${name}></p><p id="${name} class" class="a ${name}"></p>`,
    );
    expect(await show(markup.join(""))).toEqual(
      names.slice(0, 3).flatMap((name) => [`${name} tag`, `${name} attribute`, `${name} class`]),
    );
  });

  test("several matches give one load: tag before attribute before class", async () => {
    const { logOf, show } = await open();
    await logOf(`logged("test")`);
    expect(
      await show(`<test id=a test=1 class=test></test><p id=b data-test=2 class="test data-test"></p>`),
    ).toEqual([`load a {"id":"a","test":1,"class":"test"}`, "load b 2"]);
  });

  test("adding and removing a class or an attribute loads and unloads", async () => {
    const { logOf } = await open("<p id=a>");
    await logOf(`logged("test")`);
    expect(await logOf(`a.className = "test"`)).toEqual(["load a"]);
    expect(await logOf(`a.className = ""`)).toEqual(["unload a"]);
    expect(await logOf(`a.dataset.test = "1"`)).toEqual(["load a 1"]);
    expect(await logOf(`a.className = "test"`)).toEqual([]);
    expect(await logOf(`delete a.dataset.test`)).toEqual(["alter a"]);
    expect(await logOf(`a.className = ""`)).toEqual(["unload a"]);
  });
});

describe("callbacks", () => {
  test("options are an object body, else a value, else text, and nothing is evaluated", async () => {
    const { logOf, show, evaluate } = await open();
    await logOf(`logged("test")`);
    expect(
      await show(
        `<p id=a test="width: 100, height: 200"></p><p id=b test="[1]"></p><p id=c test="window.ran = 1"></p><test id=d size="w: 1" n=2></test>`,
      ),
    ).toEqual([
      `load a {"width":100,"height":200}`,
      "load b [1]",
      `load c "window.ran = 1"`,
      `load d {"id":"d","size":{"w":1},"n":2}`,
    ]);
    expect(await evaluate("window.ran")).toBeUndefined();
  });

  test("alter fires for the attributes behind the options, and for no other", async () => {
    const { logOf } = await open("<p id=a test=1></p><test id=b></test>");
    await logOf(`logged("test")`);
    expect(await logOf(`a.setAttribute("test", "2")`)).toEqual(["alter a 2"]);
    expect(await logOf(`a.setAttribute("test", "2"); a.title = "x"`)).toEqual([]);
    expect(await logOf(`b.title = "x"`)).toEqual([`alter b {"id":"b","title":"x"}`]);
    expect(await logOf(`a.remove()`)).toEqual(["unload a 2"]);
  });

  test("alter stands in for a missing load", async () => {
    const { logOf } = await open("<p id=a test=1>");
    expect(await logOf(`directive("test", { alter: note("alter") })`)).toEqual(["alter a 1"]);
  });

  test("a binding has one `this`, which the element shows while it is bound", async () => {
    const { logOf, evaluate } = await open("<p id=a test=1></p><p id=b test=1></p>");
    await logOf(`
      window.element = a;
      function count(element) { this.calls = (this.calls ?? 0) + 1; log.push([element.id, this.calls, this === element.directiveTest].join()); }
      directive("test", { load: count, alter: count, unload: count });`);
    expect(await logOf(`a.setAttribute("test", "2")`)).toEqual(["a,2,true"]);
    expect(await logOf(`a.remove()`)).toEqual(["a,3,true"]);
    expect(await evaluate(`["directiveTest" in element, b.directiveTest]`)).toEqual([false, { calls: 1 }]);
    expect(await logOf(`host.append(element)`)).toEqual(["a,1,true"]);
  });

  test("an error is reported, and stops no other binding", async () => {
    const { logOf, show } = await open();
    await logOf(`
      console.error = (...parts) => log.push(parts.join(" "));
      const fail = () => { throw new Error("boom"); };
      directive("bad", { load: fail, unload: fail });
      logged("good");`);
    const report = `Directive "bad" threw: Error: boom`;
    expect(await show(`<p id=a class="bad good"><b id=b class=good></b></p>`)).toEqual([
      report,
      "load a",
      "load b",
    ]);
    expect(await show("")).toEqual(["unload b", report, "unload a"]);
  });
});

describe("order", () => {
  const TREE = `<div id=a class=test><div id=b class=test><p id=c class=test></p></div><p id=d class=test></p></div>`;

  test("loads run parent first, unloads child first", async () => {
    const { logOf, show } = await open();
    await logOf(`logged("test")`);
    expect(await show(TREE)).toEqual(["load a", "load b", "load c", "load d"]);
    expect(await show("")).toEqual(["unload c", "unload b", "unload d", "unload a"]);
  });

  test("a child that its parent's load removes never loads", async () => {
    const { logOf, show } = await open();
    await logOf(
      `directive("test", { load(element) { note("load")(element); element.querySelector("#b")?.remove(); }, unload: note("unload") })`,
    );
    expect(await show(TREE)).toEqual(["load a", "load d"]);
  });

  test("attaching and detaching three times alternates, and a move fires nothing", async () => {
    const { logOf } = await open();
    await logOf(
      `logged("test"); window.element = Object.assign(document.createElement("p"), { id: "a", className: "test" })`,
    );
    for (let round = 0; round < 3; round++) {
      expect(await logOf("host.append(element)")).toEqual(["load a"]);
      expect(await logOf("document.body.append(element)")).toEqual([]);
      expect(await logOf("element.remove()")).toEqual(["unload a"]);
    }
  });

  test("after any batch of changes, exactly the matching elements are bound, in nested order", async () => {
    const { evaluate } = await open();
    await evaluate(`
      logged("test");
      async function play(batches) {
        await show("");
        const nodes = Array.from({ length: 6 }, (_, id) => Object.assign(document.createElement("div"), { id, className: "test" }));
        const bound = () => nodes.filter((node) => node.isConnected && node.className).map(({ id }) => id);
        const nesting = () => nodes.flatMap((outer) => nodes.filter((inner) => inner !== outer && outer.contains(inner)).map((inner) => [outer.id, inner.id]));
        const rounds = [];
        for (const batch of batches) {
          const [before, nestedBefore] = [bound(), nesting()];
          const events = await logOf(() => {
            for (const [change, index, parentIndex] of batch) {
              const [node, parent] = [nodes[index], nodes[parentIndex] ?? host];
              if (change === "toggle") node.classList.toggle("test");
              else if (change === "remove") node.remove();
              else if (!node.contains(parent)) parent.append(node);
            }
          });
          rounds.push({ before, nestedBefore, events, now: bound(), nestedNow: nesting() });
        }
        return rounds;
      }`);
    const change = fc.tuple(
      fc.constantFrom("append", "append", "append", "remove", "toggle"),
      fc.nat(5),
      fc.nat(7),
    );
    const batches = fc.array(fc.array(change, { maxLength: 8 }), { minLength: 6, maxLength: 10 });
    const property = fc.asyncProperty(batches, async (played) => {
      for (const { before, nestedBefore, events, now, nestedNow } of await evaluate(
        `play(${JSON.stringify(played)})`,
      )) {
        const loads = now.filter((id) => !before.includes(id)).map((id) => `load ${id}`);
        const unloads = before.filter((id) => !now.includes(id)).map((id) => `unload ${id}`);
        expect(events.toSorted()).toEqual([...loads, ...unloads]);
        const pairs = [
          ...nestedNow.map(([outer, inner]) => [`load ${outer}`, `load ${inner}`]),
          ...nestedBefore.map(([outer, inner]) => [`unload ${inner}`, `unload ${outer}`]),
        ];
        for (const pair of pairs.filter((both) => both.every((event) => events.includes(event)))) {
          expect(events.filter((event) => pair.includes(event))).toEqual(pair);
        }
      }
    });
    await fc.assert(property, { seed: 3, numRuns: 120 });
  });
});

test("an unobserved removal skips its unload, and loses no other change", async () => {
  const { logOf } = await open("<p id=a class=test></p><p id=b></p>");
  await logOf(`logged("test")`);
  expect(await logOf(`b.className = "test"; bundle.unobserved(() => a.remove())`)).toEqual(["load b"]);
});

test("the runtime keeps no element that has unloaded", async () => {
  const { logOf, show, evaluate, collectGarbage } = await open();
  await logOf(
    `window.refs = []; directive("test", function (element) { this.element = element; refs.push(new WeakRef(element)); })`,
  );
  await show("<p class=test></p>".repeat(50));
  await show("");
  expect(await evaluate("refs.length")).toBe(50);
  await expect
    .poll(() => collectGarbage().then(() => evaluate("refs.filter((ref) => ref.deref()).length")))
    .toBe(0);
});
