import type { Plugin } from "vite";
import { bundleScript } from "./bundle-script.ts";

const SUFFIX = /\?page-script$/;

/** `import source from "./module.ts?page-script"`: a script that declares nothing and evaluates to the exports. */
export function pageScripts(): Plugin {
  return {
    name: "keyhole:page-script",
    enforce: "pre",
    load: {
      filter: { id: SUFFIX },
      async handler(id) {
        const { code, exports } = await bundleScript(id.replace(SUFFIX, ""), "pageScript");
        const script = `(function(){${code}\nreturn ${exports.length > 0 ? "pageScript" : "{}"}}).call({})`;
        return { code: `export default ${JSON.stringify(script)};`, map: null };
      },
    },
  };
}
