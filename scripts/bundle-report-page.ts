import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { build, type Rolldown } from "vite";
import { EMPTY_DATA_ELEMENT } from "../core/report-page.ts";
import { pageScripts } from "./page-script-plugin.ts";

/** The page that a report is put into. Its policy lets it run its one script, and load nothing. */
export async function bundleReportPage(): Promise<string> {
  const entry = resolve(import.meta.dirname, "../panel/standalone/main.tsx");
  const [{ output }] = (await build({
    configFile: false,
    logLevel: "warn",
    publicDir: false,
    plugins: [pageScripts()],
    oxc: { jsx: { runtime: "automatic", importSource: "preact" } },
    build: {
      write: false,
      target: "es2023",
      lib: { entry, name: "report", formats: ["iife"], cssFileName: "report" },
    },
  })) as [Rolldown.RolldownOutput];
  const script = output[0].code.replace(/<(?=\/?script|!--)/gi, "\\x3c");
  const styles = output.map((file) => (file.type === "asset" ? file.source : "")).join("");
  const hash = createHash("sha256").update(script).digest("base64");
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Keyhole report</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
${EMPTY_DATA_ELEMENT}
<script type="module">${script}</script>
</head>
<body></body>
</html>
`;
}
