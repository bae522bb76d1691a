export const container = document.querySelector("section");
let lastId = 0;

const freshRows = () =>
  Array.from({ length: 1_000 }, () => ({ id: ++lastId, label: `Row ${lastId}`, tags: ["new"] }));

/** Shows 1,000 rows 20 times, each in a task of its own: new ones, or with `#alter` the same ones relabelled. */
export function showRowsWith(render) {
  const keepsIds = location.hash.includes("alter");
  window.work = async () => {
    for (let round = 0; round < 20; round++) {
      await render(freshRows().map((row, id) => (keepsIds ? { ...row, id } : row)));
      if (document.querySelectorAll("li").length !== 1_000) throw new Error("No rows");
      await scheduler.yield();
    }
  };
}
