import type { Plugin, Rolldown } from "vite";
import { bundleForPage } from "./bundle-script.ts";

const SUFFIX = /\?page-script$/;

/**
 * `import source from "./module.ts?page-script"`: a script that declares nothing and evaluates to the exports.
 * Inside, `thisScript` is the function around it all.
 */
export function pageScripts(): Plugin {
  return {
    name: "keyhole:page-script",
    enforce: "pre",
    load: {
      filter: { id: SUFFIX },
      async handler(id) {
        const lib = { entry: id.replace(SUFFIX, ""), name: "pageScript", formats: ["iife" as const] };
        const [{ code, exports }] = (await bundleForPage(lib)) as [Rolldown.OutputChunk];
        const script = `(function thisScript(){${code}\nreturn ${exports.length > 0 ? "pageScript" : "{}"}}).call({})`;
        return { code: `export default ${JSON.stringify(script)};`, map: null };
      },
    },
  };
}
