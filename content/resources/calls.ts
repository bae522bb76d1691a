import { wrapConstructor, wrapMethod } from "../base/disguise.ts";
import { type AnyFunction, apply, construct, quietly, root, sliceText, uncurry } from "../base/intrinsics.ts";
import { functionName, ownValue } from "../values/reflection.ts";

/** Is told of a call that returned. `wrapper` is the boundary for its stack. */
export type See = (self: never, args: never, wrapper: object, result: never) => unknown;

const toSource = uncurry(Function.prototype.toString as AnyFunction);

export function sourceOf(callback: unknown): string {
  return typeof callback === "function" ? toSource(callback) : "";
}

export function prototypeNamed(name: string): object | undefined {
  return ownValue(root[name], "prototype") as object | undefined;
}

/** Is the same for closures of one function, and seldom for others. */
export function codeOf(callback: unknown): string {
  const source = sourceOf(callback);
  return `${functionName(callback)} ${source.length} ${sliceText(source, 0, 100)}`;
}

export function watchCalls(owner: object | undefined, key: string, see: See): void {
  wrapMethod(owner, key, (native) => {
    const { wrapper }: { wrapper: AnyFunction } = {
      wrapper(this: unknown, ...args: unknown[]): unknown {
        const result = apply(native, this, args);
        // As `quietly`, without a closure for each call.
        try {
          see(this as never, args as never, wrapper, result as never);
        } catch {}
        return result;
      },
    };
    return wrapper;
  });
}

export function watchConstructions(name: string, see: See): void {
  if (!root[name]) return;
  const wrapper: object = wrapConstructor<AnyFunction>(name, { construct: trap });

  function trap(Native: AnyFunction, args: unknown[], newTarget: AnyFunction): object {
    const made = construct(Native, args, newTarget === wrapper ? Native : newTarget);
    quietly(() => see(made as never, args as never, trap, made as never));
    return made;
  }
}
