import "zone.js";

window.observe = async () => {
  const tasks = [];
  const zone = Zone.current.fork({
    name: "watched",
    onScheduleTask(parent, _current, target, task) {
      tasks.push(task.source);
      return parent.scheduleTask(target, task);
    },
  });
  const inTimer = await new Promise((resolve) =>
    zone.run(() => {
      for (let n = 0; n < 5_000; n++) new Map().set(n, n);
      setTimeout(() => resolve(Zone.current.name));
    }),
  );
  return {
    keepsZone: inTimer === "watched",
    schedulesOnlyItsOwn: tasks.join() === "setTimeout",
    printsAsNative: `${Map}`.includes("[native code]") && `${setTimeout}`.includes("[native code]"),
  };
};
