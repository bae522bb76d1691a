import { MAX_SCRIPTS, MAX_URL_CHARACTERS } from "../../core/protocol/directives-limits.ts";
import { List, SafeSet } from "../base/containers.ts";
import { undisguised } from "../base/disguise.ts";
import { type AnyFunction, apply, indexInText, quietly, root } from "../base/intrinsics.ts";
import { attributeOf, elementsByTag, itemAt } from "../values/nodes.ts";
import { inheritedValue } from "../values/reflection.ts";

const urls = new SafeSet<string>();
let observer: PerformanceObserver | undefined;

function note(url: string): void {
  if (url.length <= MAX_URL_CHARACTERS && urls.size < MAX_SCRIPTS) urls.add(url);
}

function noteLoaded(entries: PerformanceEntryList): void {
  for (let index = 0; index < entries.length; index++) {
    const { name, initiatorType } = entries[index] as PerformanceResourceTiming;
    const isPreloaded =
      (initiatorType === "link" || initiatorType === "other") && indexInText(name, "js") > 0;
    if (initiatorType === "script" || isPreloaded) note(name);
  }
}

/** The browser's own list of loads ends at 250, which a dev server's modules soon pass. */
function noteLoads(): void {
  if (!observer) {
    observer = new PerformanceObserver((list) => noteLoaded(list.getEntries()));
    const observe = undisguised(inheritedValue(observer, "observe")) as AnyFunction;
    apply(observe, observer, [{ type: "resource", buffered: true }]);
  }
  noteLoaded(observer.takeRecords());
}

function noteElements(): void {
  const scripts = elementsByTag(root.document, "script");
  for (let index = 0, script = itemAt(scripts, 0); script; script = itemAt(scripts, ++index)) {
    note(attributeOf(script, "src") === null ? location.href : script.src);
  }
}

/** Where the session looks for a component's function. */
export function listScripts(): List<string> {
  quietly(noteElements);
  quietly(noteLoads);
  const list = new List<string>();
  urls.forEach((url) => void list.push(url));
  return list;
}
