import type { Signal } from "@preact/signals";
import * as v from "valibot";
import type { Finding } from "../../core/findings/finding.ts";
import { isMeantBy } from "../../core/findings/identity.ts";
import { fileAndLine } from "../../core/sources/positions.ts";
import type { Preferences } from "./preferences.ts";

const MOST_FOR_EACH_ORIGIN = 500;

/** A collection stays ignored whichever rule blames it next. A directive's faults are ignored one by one. */
function keyOf({ id, kind, name, createdAt }: Finding): string {
  return createdAt && !kind.startsWith("directive-") ? `${name}|${fileAndLine(createdAt)}` : id;
}

/** A key is an id, or an id without its kind. */
function isKeyOf(finding: Finding, key: string): boolean {
  return key === keyOf(finding) || isMeantBy(finding, key) || isMeantBy(finding, `|${key}`);
}

/** The findings that the user does not want to hear of again, remembered for each origin. */
export class IgnoredFindings {
  readonly #preferences: Preferences;

  constructor(preferences: Preferences) {
    this.#preferences = preferences;
  }

  has(origin: string, finding: Finding): boolean {
    return this.#keys(origin).value.some((key) => isKeyOf(finding, key));
  }

  set(origin: string, finding: Finding, ignored: boolean): void {
    const keys = this.#keys(origin);
    const others = keys.value.filter((key) => !isKeyOf(finding, key));
    keys.value = ignored ? [...others, keyOf(finding)].slice(-MOST_FOR_EACH_ORIGIN) : others;
  }

  #keys(origin: string): Signal<string[]> {
    return this.#preferences.get(`ignored ${origin}`, v.array(v.string()), []);
  }
}
