import { resolve } from "node:path";
import { crx, type ManifestV3Export } from "@crxjs/vite-plugin";
import { defineConfig, type Plugin } from "vite";
import { NATIVE_KINDS, PROBE_GLOBAL } from "./core/protocol/wire.ts";
import { hidingFile, PROBE_FILE, READER_FILE } from "./extension/sites/page-files.ts";
import manifest from "./manifest.json" with { type: "json" };
import project from "./package.json" with { type: "json" };
import { bundleProbe } from "./scripts/bundle-probe.ts";
import { pageScripts } from "./scripts/page-script-plugin.ts";

const root = import.meta.dirname;

/** Those that the manifest does not name. */
const PAGES = [
  "panel/index.html",
  "panel/sidebar/index.html",
  "access/index.html",
  "devtools/recorder-hint.html",
];

const chromeManifest = { ...manifest, version: project.version };

const firefoxManifest = {
  ...chromeManifest,
  minimum_chrome_version: undefined,
  background: { scripts: [manifest.background.service_worker] },
  permissions: manifest.permissions.filter((permission) => permission !== "debugger"),
  browser_specific_settings: {
    gecko: {
      id: "keyhole@devtools",
      strict_min_version: "142.0",
      data_collection_permissions: { required: ["none"] },
    },
  },
};

/** Emitted here because crxjs would make them web-accessible, which lets any site detect the extension. */
function pageFiles(): Plugin {
  return {
    name: "keyhole:page-files",
    async generateBundle() {
      const { probe, reader } = await bundleProbe();
      this.emitFile({ type: "asset", fileName: PROBE_FILE, source: probe });
      this.emitFile({ type: "asset", fileName: READER_FILE, source: reader });
      for (const kind of NATIVE_KINDS) {
        const source = `this.${PROBE_GLOBAL}?.hide("${kind}");\n`;
        this.emitFile({ type: "asset", fileName: hidingFile(kind), source });
      }
    },
  };
}

/** The extension: `--mode firefox` builds Firefox's, any other mode Chromium's. */
export default defineConfig(({ mode }) => {
  const browser = mode === "firefox" ? "firefox" : "chrome";
  const browserManifest = browser === "firefox" ? firefoxManifest : chromeManifest;
  return {
    root,
    publicDir: false,
    plugins: [pageScripts(), pageFiles(), crx({ browser, manifest: browserManifest as ManifestV3Export })],
    // Firefox never reaches these calls, but its store's linter would report them.
    define:
      browser === "firefox"
        ? { "chrome.debugger": "undefined", "chrome.devtools.recorder": "undefined" }
        : {},
    oxc: { jsx: { runtime: "automatic", importSource: "preact" } },
    build: {
      outDir: `dist/${browser}`,
      target: "es2023",
      modulePreload: false,
      reportCompressedSize: false,
      rolldownOptions: {
        input: PAGES.map((page) => resolve(root, "extension", page)),
      },
    },
  };
});
