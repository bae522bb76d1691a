export const container = document.querySelector("section");
let lastId = 0;

function freshRows() {
  return Array.from({ length: 1_000 }, () => ({ id: ++lastId, label: `Row ${lastId}`, tags: ["new"] }));
}

function layOut() {
  const start = performance.now();
  if (document.querySelector("ul").getBoundingClientRect().height < 1_000) throw new Error("No rows");
  window.layoutTime += performance.now() - start;
}

/** Replaces a list of 1,000 rows 20 times, each in a task of its own, and laid out unless the list is hidden. */
export function replaceRowsWith(render) {
  window.work = async () => {
    window.layoutTime = 0;
    for (let round = 0; round < 20; round++) {
      await render(freshRows());
      if (!container.hidden) layOut();
      else if (document.querySelector("ul").childElementCount !== 1_000) throw new Error("No rows");
      await scheduler.yield();
    }
  };
}
