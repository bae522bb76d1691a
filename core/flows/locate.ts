import type { Selector, WaitForElementStep } from "@puppeteer/replay";
import type { DrivenTab } from "./driven-tab.ts";
import type { Point } from "./page-script.ts";
import { type Handle, ScriptError, type World } from "./world.ts";

/** What a step acts in, and for how long it waits. */
export interface Scene {
  tab: DrivenTab;
  /** The path of the step's frame. */
  frame: readonly number[];
  limitMs: number;
}

export interface Located {
  /** In the top frame's viewport. */
  point: Point;
  isSelect: boolean;
}

const NOT_FOUND = "was not found";

/** For the page's world: whether `this` has the given properties, to any depth. */
const HAS_PROPERTIES = `function (wanted) {
  const has = (actual, expected) =>
    actual === expected ||
    (Object(actual) === actual && Object(expected) === expected &&
      Object.keys(expected).every((key) => has(actual[key], expected[key])));
  return has(this, wanted);
}`;

const COMPARISONS = {
  ">=": (found: number, wanted: number): boolean => found >= wanted,
  "==": (found: number, wanted: number): boolean => found === wanted,
  "<=": (found: number, wanted: number): boolean => found <= wanted,
};

/** Tries `attempt` in the step's frame until it answers. A frame may come, go and load meanwhile. */
export async function waitInFrame<Value>(
  { tab, frame: path, limitMs }: Scene,
  attempt: (world: World) => Promise<Value>,
  failure: () => string,
): Promise<NonNullable<Value>> {
  let hasFrame = false;
  const value = await tab.poll(limitMs, async () => {
    const frame = (await tab.frames()).find((each) => each.path.join() === path.join());
    hasFrame = frame !== undefined;
    try {
      return frame && (await attempt(await tab.worldOf(frame)));
    } catch (thrown) {
      if (path.length === 0 || thrown instanceof ScriptError) throw thrown;
      return null;
    }
  });
  if (value) return value;
  throw new Error(
    `${hasFrame ? failure() : "Its frame was not found"}, after a wait of ${limitMs / 1000} s.`,
  );
}

/** The accessibility tree is slow to build, so it is asked last. */
function inOrder(selectors: readonly Selector[]): Selector[] {
  const isAria = (selector: Selector): number =>
    Number([selector].flat().some((part) => part.startsWith("aria/")));
  return selectors.toSorted((a, b) => isAria(a) - isAria(b));
}

/** Waits for an element that a person could act on. A selector that finds it alone beats one that finds several. */
export function locate(
  scene: Scene,
  selectors: readonly Selector[],
  offset: Point | null = null,
): Promise<Located> {
  let problem = NOT_FOUND;
  const attempt = async (world: World): Promise<Located | undefined> => {
    const inTab = async ({ x, y }: Point): Promise<Point> => {
      const origin = scene.frame.length > 0 ? await world.origin() : { x: 0, y: 0 };
      return { x: origin.x + x, y: origin.y + y };
    };
    let ambiguous: Located | undefined;
    let hoverAt: Point | undefined;
    await world.release();
    for (const selector of inOrder(selectors)) {
      const elements = await world.query(selector);
      const aim = await world.call("aim", elements, offset);
      if ("point" in aim) {
        const located = { isSelect: aim.isSelect, point: await inTab(aim.point) };
        if (aim.matches === 1) return located;
        ambiguous ??= located;
      } else if (aim.problem !== NOT_FOUND) {
        problem = aim.problem;
        hoverAt ??= aim.hoverAt;
      }
    }
    if (!ambiguous && hoverAt) await scene.tab.input.move(await inTab(hoverAt));
    return ambiguous;
  };
  return waitInFrame(scene, attempt, () => `The element ${problem}`);
}

/** The matches, seen or not, of the first selector that has any; with `single`, preferably of one that has one. */
export async function matchesOf(
  world: World,
  selectors: readonly Selector[],
  single = true,
): Promise<Handle | null> {
  let first: Handle | null = null;
  await world.release();
  for (const selector of inOrder(selectors)) {
    const elements = await world.query(selector);
    const count = await world.call("count", elements, {});
    if (count === 1 || (count && !single)) return elements;
    if (count) first ??= elements;
  }
  return first;
}

/** As in Chrome's Recorder, `visible: false` turns the whole condition around. */
export async function isAsAwaited(world: World, step: WaitForElementStep): Promise<boolean> {
  const { selectors, count = 1, operator = ">=", visible = true, attributes = {}, properties } = step;
  const elements = await matchesOf(world, selectors, false);
  const found = elements ? await world.call("count", elements, attributes) : 0;
  let holds = found !== null && COMPARISONS[operator](found, count);
  for (let index = 0; holds && elements && properties && index < (found ?? 0); index++) {
    holds = (await world.callAsPage(HAS_PROPERTIES, [elements, index], properties)) === true;
  }
  return holds === visible;
}
