import type { Finding } from "../../core/findings/finding.ts";
import type { DirectiveSummary } from "../../core/protocol/directives.ts";
import type { PageState } from "../../core/session/page-state.ts";
import { fileAndLine } from "../../core/sources/positions.ts";
import type { OpenOptions, ProbePage, ProbeRig } from "../support/probe-page.ts";

/** For pages: `tick()` waits out mutations and renders, and `note` is the record that a callback keeps. */
export const PAGE_HELPERS = `
  window.noted = [];
  window.note = (phase, name, element) => void noted.push(phase + " " + name + " " + element.id);
  window.tick = () => new Promise((resolve) => setTimeout(resolve));
`;

export const HOST = '<div id="host"></div>';

/** An app for each framework with directives, and the markup that it needs. */
export const APPS = [
  ["cornerjs.js", HOST],
  ["lit.js", HOST],
  ["stimulus.js", HOST],
  ["vue.js", HOST],
  ["alpine.js", '<div x-data><template x-for="row in $store.ui.rows"><p x-mark="row"></p></template></div>'],
  [
    "angularjs.js",
    '<div id="host"><p ng-if="open" class="pre-mark"><user-card post-mark></user-card></p></div>',
  ],
];

/** Opens markup followed by a production bundle of `apps/<name>`, whose exports are `bundle.*`. */
export async function openApp(
  rig: ProbeRig,
  name: string,
  markup: string,
  options: OpenOptions = {},
): Promise<ProbePage> {
  const script = await rig.server.bundle(`e2e/directives/apps/${name}`, {
    define: { __VUE_OPTIONS_API__: "false", __VUE_PROD_DEVTOOLS__: "false" },
  });
  return openMarkup(rig, `${markup}<script src="${script}"></script>`, options);
}

export function openMarkup(rig: ProbeRig, html: string, options: OpenOptions = {}): Promise<ProbePage> {
  return rig.openHtml(html, { ...options, initScript: PAGE_HELPERS + (options.initScript ?? "") });
}

/** The probe's log in the form of `note`, for the page's own directives or for its components. */
export function logOf({ directives: { directives, events } }: PageState, ofComponents = false): string[] {
  return events.flatMap(({ phase, directive, element }) => {
    const { name, builtIn, isComponent } = directives[directive] as DirectiveSummary;
    return builtIn || isComponent !== ofComponents
      ? []
      : `${phase} ${name} ${/ id="([^"]*)"/.exec(element)?.[1] ?? ""}`;
  });
}

export function directiveNamed(state: PageState, name: string): DirectiveSummary {
  const directive = state.directives.directives.find((each) => each.name === name);
  if (!directive)
    throw new Error(`No directive ${name} among ${state.directives.directives.map((d) => d.name)}`);
  return directive;
}

/** `file:line` of a directive's definition, by the original source where there is a map. */
export async function definedAt({ session }: ProbePage, name: string): Promise<string | undefined> {
  const { stack } = directiveNamed(await session.refresh(), name);
  const [frame] = (await session.trace(stack, "create")).frames;
  return frame && fileAndLine(frame);
}

export function brief(findings: readonly Finding[]): string[] {
  return findings.map(({ kind, name, count }) => `${kind} ${name} ${count}`);
}

/** An expression that runs a step some times, with a tick after each. The step may use `i`. */
export function times(count: number, step: string): string {
  return `(async () => { for (let i = 0; i < ${count}; i++) { ${step}; await tick(); } })()`;
}
