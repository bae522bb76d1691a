import { fileOf, type Position, withoutQuery } from "./positions.ts";

/** Code that is not the user's. */
export interface Dependency {
  package?: string;
}

const NAME = String.raw`((?:@[\w.-]+/)?\w[\w.-]*)`;

/** Each finds a package's name in a URL. The innermost folder counts, which also sees through pnpm and Yarn. */
const PACKAGE_NAMES = [
  `^.*(?:^|/)(?:node_modules(?:/next/dist/compiled)?|bower_components|web_modules|jspm_packages/npm)/${NAME}[/@]`,
  String.raw`^https?://cdnjs\.cloudflare\.com/ajax/libs/${NAME}/`,
  String.raw`^https?://ajax\.(?:googleapis\.com/ajax/libs|aspnetcdn\.com/ajax)/${NAME}/`,
  String.raw`^https?://[\w.-]+\.jsdelivr\.net/(?:npm|gh/[\w.-]+)/${NAME}`,
  String.raw`^https?://(?:[\w-]+\.)*(?:unpkg\.com|esm\.sh|esm\.run|skypack\.dev|jspm\.io|jspm\.dev|bootstrapcdn\.com)/(?:v\d+/|stable/|-/|npm:|\*)?${NAME}`,
  "^webpack://[^/]*/(webpack)/",
  String.raw`^turbopack:///\[(turbopack)\]/`,
  "/@(vite|react-refresh)(?:/|$)",
].map((pattern) => new RegExp(pattern));

/** Vite bundles `react-dom/client` as `react-dom_client.js`, and what several share under a hash. */
const VITE_DEPENDENCY = /\/deps\/(?!chunk-|.*-[\w-]{8}\.js$)(@[^_/]+_)?([^_/]+?)(?:_[^/]*)?\.js$/;

const PACKAGE_FOLDER =
  /(?:^|\/)(?:node_modules|bower_components|jspm_packages|web_modules|\.yarn|\.vite\/deps|vite\/deps|wp-includes)\//;

const PACKAGE_CDN = /^https?:\/\/(?:[\w-]+\.)*(?:jsdelivr\.net|code\.jquery\.com|code\.angularjs\.org)[:/]/;

const VENDOR_FOLDER = /\/(?:vendors?|third[_-]party)\//;

/** `vendor-3f2a.js`, `chunk-vendors.js` or `polyfills.js`. */
const VENDOR_BUNDLE = /(?:^|[.~_-])(?:vendors?|polyfills?)[.~_-]/;
/** `thing-1.2.3.min.js` */
const RELEASE = /[@-]v?\d{1,3}\.\d{1,3}\.\d{1,3}[.-]/;

/** Libraries that sites commonly copy beside their own scripts, under the names they are released with. */
const COPIED_LIBRARY =
  /^(?:jquery(?:-ui)?|angular|vue|react(?:-dom)?|preact|lodash|underscore|backbone|bootstrap|stimulus|alpine(?:js)?|htmx|zone)(?:\.(?:min|slim|bundle|umd|esm|esm-browser|global|runtime|prod|production|development))*\.m?js$/;

/** What applications call their bundles. */
const APPLICATION = /^(?:app|application|main|index|bundle|chunk|site|scripts?|page|all|\d+)(?![a-z])/i;
const BUILD_WORDS = /(?:[.-](?:min|slim|bundle|umd|esm|global|prod|production|development|standalone))+$/;
const HEAD_CHARACTERS = 1_500;

/** `swagger-ui` for `swagger-ui-bundle.min.js`. */
export function libraryNameOf(url: string): string {
  return (fileOf(url).split(RELEASE)[0] ?? "").replace(/\.[cm]?[jt]s$/, "").replace(BUILD_WORDS, "");
}

/** `vue` for `vue3/dist/vue.global.js`: an npm alias renames a package's folder, but not its builds. */
export function unaliasedPackageOf({ url, package: name = "" }: Position): string {
  const file = fileOf(url);
  const [released = "", ...suffixes] = file.split(".");
  const isBuild = suffixes.length > 1 && COPIED_LIBRARY.test(file);
  return isBuild && name.startsWith(released) ? released : name;
}

export function packageDependency(address: string): Dependency | null {
  const url = withoutQuery(address);
  for (const pattern of PACKAGE_NAMES) {
    const name = pattern.exec(url)?.[1];
    if (name) return { package: name };
  }
  if (PACKAGE_CDN.test(url)) return { package: libraryNameOf(url) };
  if (!PACKAGE_FOLDER.test(url)) return null;
  const [, scope = "", name] = VITE_DEPENDENCY.exec(url) ?? [];
  return name ? { package: scope.replace("_", "/") + name } : {};
}

/** A script that is built for others to use has a UMD wrapper, or a licence banner with its own name. */
function isPrebuilt(name: string, text: string): boolean {
  if (APPLICATION.test(name)) return false;
  const head = text.slice(0, HEAD_CHARACTERS);
  if (/\bdefine\.amd\b/.test(head)) return true;
  const [banner = ""] = /^\s*\/\*[\s\S]*?\*\//.exec(head) ?? [];
  const [word = ""] = name.toLowerCase().split(/[.-]/);
  const isRelease =
    /\bv?\d+\.\d+\.\d+/.test(banner) && /licen[sc]e|copyright|\(c\)|©|^\s*\/\*!/i.test(banner);
  return isRelease && banner.toLowerCase().includes(word);
}

function unmappedDependency(url: string, text: string): Dependency | null {
  const file = fileOf(url);
  if (VENDOR_BUNDLE.test(file)) return {};
  const name = libraryNameOf(url);
  const isCopied = VENDOR_FOLDER.test(withoutQuery(url)) || RELEASE.test(file) || COPIED_LIBRARY.test(file);
  if (isCopied) return APPLICATION.test(name) ? {} : { package: name };
  return /\.[cm]?js$/.test(file) && isPrebuilt(name, text) ? { package: name } : null;
}

/**
 * Null for the user's own code. `mapped` is what the source map makes of it. A script's name and `text` count only
 * where no map knows better.
 */
export function dependencyAt(
  { url, original }: Position,
  mapped: Dependency | null,
  text: string,
): Dependency | null {
  const served = packageDependency(url);
  if (!original) return served ?? unmappedDependency(url, text);
  const vendored: Dependency | null = VENDOR_FOLDER.test(withoutQuery(original.url)) ? {} : null;
  // On a CDN, a source's path is relative to the script, and names no package but by accident.
  const isInFolder = /\/node_modules\//.test(original.url) || !served;
  const answers = [isInFolder ? packageDependency(original.url) : null, served, mapped, vendored];
  return answers.find((answer) => answer?.package) ?? answers.find(Boolean) ?? null;
}

/** For a position that is no frame, and so does not say. */
export function isLibrary(position: Position): boolean {
  return position.package !== undefined || dependencyAt(position, null, "") !== null;
}
