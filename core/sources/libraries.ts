import { fileOf, type Position } from "./positions.ts";

const PACKAGE_FOLDER =
  /(?:^|\/)(?:node_modules|bower_components|jspm_packages|web_modules|\.yarn|\.vite\/deps|@vite|wp-includes)\//;

const PACKAGE_CDN =
  /^https?:\/\/(?:[\w-]+\.)*(?:unpkg\.com|jsdelivr\.net|cdnjs\.cloudflare\.com|esm\.sh|esm\.run|skypack\.dev|jspm\.io|jspm\.dev|ajax\.googleapis\.com|ajax\.aspnetcdn\.com|code\.jquery\.com|code\.angularjs\.org|bootstrapcdn\.com)[:/]/;

const VENDOR_FOLDER = /\/(?:vendors?|third[_-]party)\/|^webpack:\/\/[^/]*\/webpack\//;

/** `vendor-3f2a.js`, `chunk-vendors.js`, `polyfills.js`, or a release such as `thing-1.2.3.min.js`. */
const VENDOR_BUNDLE = /(?:^|[.~_-])(?:vendors?|polyfills?)[.~_-]|[@-]v?\d{1,3}\.\d{1,3}\.\d{1,3}[.-]/;

/** Libraries that sites commonly copy beside their own scripts, under the names they are released with. */
const COPIED_LIBRARY =
  /^(?:jquery(?:-ui)?|angular|vue|react(?:-dom)?|preact|lodash|underscore|backbone|bootstrap|stimulus|alpine(?:js)?|htmx|zone)(?:\.(?:min|slim|bundle|umd|esm|esm-browser|global|runtime|prod|production|development))*\.m?js$/;

function withoutQuery(url: string): string {
  return url.replace(/[?#].*$/s, "");
}

function isInPackage(url: string): boolean {
  return PACKAGE_FOLDER.test(url) || PACKAGE_CDN.test(url);
}

/** Whether a position is in a dependency, going by its URLs. A bundle's name counts only where no map knows better. */
export function isLibrary(position: Position): boolean {
  const served = withoutQuery(position.url);
  const file = fileOf(served);
  if (isInPackage(served)) return true;
  if (!position.original) {
    return VENDOR_FOLDER.test(served) || VENDOR_BUNDLE.test(file) || COPIED_LIBRARY.test(file);
  }
  const original = withoutQuery(position.original.url);
  return isInPackage(original) || VENDOR_FOLDER.test(original);
}
