import type { InlineConfig } from "vite";
import { openMarkup } from "../directives/events.ts";
import type { OpenOptions, ProbePage, ProbeRig } from "../support/probe-page.ts";
import type { TestServer } from "../support/server.ts";

export interface Build {
  entry: string;
  isDevelopment?: boolean;
  /** Packages to take under other names. */
  alias?: Record<string, string>;
  /** Markup before the bundle. */
  before?: string;
  plugins?: InlineConfig["plugins"];
}

function angularAliases(version: number): Record<string, string> {
  const names = ["core", "common", "compiler", "platform-browser"];
  return Object.fromEntries(names.map((name) => [`@angular/${name}`, `angular${version}-${name}`]));
}

export const REACT_18 = { "react-dom": "react-dom18", react: "react18" };
export const ANGULAR_15 = angularAliases(15);
export const ANGULAR_17 = angularAliases(17);
export const ANGULAR_22 = angularAliases(22);
export const ZONE = '<script src="/node_modules/zone.js/bundles/zone.umd.js"></script>';

export function bundleOf(
  server: TestServer,
  { entry, isDevelopment = false, alias, plugins }: Build,
): Promise<string> {
  const mode = isDevelopment ? "development" : "production";
  return server.bundle(`e2e/components/apps/${entry}`, {
    mode,
    plugins,
    resolve: { alias, conditions: ["module", "browser", mode] },
    oxc: { jsx: { runtime: "automatic", importSource: "react", development: false } },
    define: {
      "process.env.NODE_ENV": JSON.stringify(mode),
      __VUE_OPTIONS_API__: "true",
      __VUE_PROD_DEVTOOLS__: "false",
      __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: "false",
      ...(!isDevelopment && { ngDevMode: "false" }),
    },
    build: { minify: !isDevelopment },
  });
}

/** A page that runs a bundle, whose exports are `bundle.*`. */
export async function markupOf(server: TestServer, build: Build): Promise<string> {
  return `<body><div id="host"></div>${build.before ?? ""}<script src="${await bundleOf(server, build)}"></script>`;
}

export async function openBuild(rig: ProbeRig, build: Build, options?: OpenOptions): Promise<ProbePage> {
  return openMarkup(rig, await markupOf(rig.server, build), options);
}
