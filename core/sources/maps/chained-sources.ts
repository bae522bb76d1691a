import { type Dependency, libraryNameOf, packageDependency } from "../libraries.ts";

type Texts = readonly (string | null)[];

const WEBPACK_URL = /^webpack:\/\/([^/]*)\//;
const IMPORTED_PACKAGE = /\b(?:from|import|require)\s*\(?["']((?:@[\w.-]+\/)?\w[\w.-]*)["'/]/g;
/** Where Bazel builds, as for Angular's packages. A shared chunk may have no other source to tell the project's level. */
const BAZEL_OUTPUT = /\/\w+-fastbuild[\w-]*\/bin\//;
const HEAD_CHARACTERS = 4_000;

function levelsUp(source: string): number {
  return (/^(?:\.\.\/)*/.exec(source)?.[0].length ?? 0) / 3;
}

/**
 * A bundler that follows a library's own source map lists that map's sources, whose paths are those of the
 * machine that built the library and have no `node_modules` in them. This tells them from the user's.
 */
export class ChainedSources {
  readonly #sources: Texts;
  readonly #contents: Texts;
  /** How far up the project's folder is; null where the bundler does not write relative paths. */
  readonly #projectLevel: number | null;
  #imported: string[] | undefined;

  constructor(sources: Texts, contents: Texts) {
    this.#sources = sources;
    this.#contents = contents;
    // The entry point comes last.
    const known = [...sources.filter((source) => source?.includes("node_modules/")), sources.at(-1)];
    const levels = known.flatMap((source) => (source && /^[^:]+\.\w+$/.test(source) ? levelsUp(source) : []));
    this.#projectLevel = levels.length > 0 ? levels.reduce((a, b) => Math.max(a, b)) : null;
  }

  dependencyOf(index: number): Dependency | null {
    const source = this.#sources[index];
    if (!source || this.#projectLevel === null) return null;
    const namespace = WEBPACK_URL.exec(source)?.[1];
    // A folder beside the project can be the user's too, but only a published one has a licence in each file.
    const isOutside =
      (levelsUp(source) > this.#projectLevel || BAZEL_OUTPUT.test(source)) &&
      /@license\b/.test(this.#head(index).slice(0, 300));
    if (namespace === undefined && !isOutside) return null;
    const built = /\/dist\/[^/]+$/.test(source) ? libraryNameOf(source) : undefined;
    const name = namespace || built || this.#importedPackageIn(source);
    return name ? { package: name } : {};
  }

  #head(index: number): string {
    return this.#contents[index]?.slice(0, HEAD_CHARACTERS) ?? "";
  }

  /** `@angular/cdk` for `bin/src/cdk/tree/tree.ts`, if some source imports it. */
  #importedPackageIn(source: string): string | undefined {
    this.#imported ??= this.#importsNotInFolders();
    const imported = this.#imported;
    const [name] = source
      .split("/")
      .slice(0, -1)
      .flatMap((folder) => imported.filter((each) => each === folder || each.endsWith(`/${folder}`)));
    return name;
  }

  #importsNotInFolders(): string[] {
    const inFolders = new Set(this.#sources.map((source) => packageDependency(source ?? "")?.package));
    const names = this.#sources.flatMap((_, index) =>
      Array.from(this.#head(index).matchAll(IMPORTED_PACKAGE), ([, name = ""]) => name),
    );
    return [...new Set(names)].filter((name) => !inFolders.has(name) && name !== "src");
  }
}
