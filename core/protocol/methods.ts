import { collectionMethods } from "./collections.ts";
import { directiveMethods } from "./directives.ts";
import type { Method } from "./fields.ts";
import { batchMethods, pageMethods } from "./page.ts";
import { resourceMethods } from "./resources.ts";
import { shimMethods } from "./shims.ts";
import { valueMethods } from "./values.ts";
import { wasmMethods } from "./wasm.ts";

export const methods = {
  ...pageMethods,
  ...batchMethods,
  ...valueMethods,
  ...collectionMethods,
  ...directiveMethods,
  ...resourceMethods,
  ...shimMethods,
  ...wasmMethods,
};

export type MethodName = keyof typeof methods;
export type ParamsOf<Name extends MethodName> = NonNullable<(typeof methods)[Name]["params"]>;
export type ReplyOf<Name extends MethodName> =
  (typeof methods)[Name] extends Method<unknown, infer Reply> ? Reply : never;

/** The probe's side of a group of methods. */
export type Handlers<Group> = {
  [Name in keyof Group]: Group[Name] extends Method<infer Params, unknown, infer Sent>
    ? (params: Params) => Sent
    : never;
};
