const MAX_NAME_CHARACTERS = 60;

function fileName(url: string): string {
  return (new URL(url).pathname.split("/").findLast(Boolean) ?? "(index)").slice(0, MAX_NAME_CHARACTERS);
}

export function frameLabel(url: string, topOrigin: string): string {
  if (url.startsWith("about:srcdoc")) return "srcdoc frame";
  if (/^(blob|data):/.test(url)) return `${url.slice(0, 4)} frame`;
  if (!url.startsWith("http")) return "blank frame";
  const { origin, host } = new URL(url);
  return origin === topOrigin ? `frame ${fileName(url)}` : `frame ${fileName(url)} (${host})`;
}

export function workerLabel(url: string): string {
  return url.startsWith("blob:") ? "blob worker" : `worker ${fileName(url)}`;
}

/** Findings name their context by its label, so no two may share one. */
export function numberRepeats<Item extends { label: string }>(items: Item[]): Item[] {
  const counts = new Map<string, number>();
  return items.map((item) => {
    const count = (counts.get(item.label) ?? 0) + 1;
    counts.set(item.label, count);
    return count === 1 ? item : { ...item, label: `${item.label} ${count}` };
  });
}
