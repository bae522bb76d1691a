/** What an expression stands for. `holder` and `sizeOf` are a growth's position in the scan's conclusion. */
export interface Value {
  holder?: number;
  /** It is that holder's size, plus `offset`. */
  sizeOf?: number;
  offset?: number;
  number?: number;
  /** The number is a variable's or a property's, and so may be a counter. */
  isNamed?: boolean;
  /** A limit that is switched off, for which no default stands in. */
  isInfinite?: boolean;
  callee?: number;
}

/** What a caller gave cannot be seen, so its default stands for it. */
export function orDefault(given: Value, byDefault: () => Value): Value {
  return Object.keys(given).length > 0 ? given : byDefault();
}

/** For `&&`, `||` and `??`. */
export function choose(operator: string, left: Value, right: () => Value): Value {
  if (operator === "&&") return left;
  return operator === "||" && left.number === 0 ? right() : orDefault(left, right);
}

/** For a method of `Math`. A size stays one, since rounding or clamping it is no matter here. */
export function calculate(method: string, args: readonly Value[]): Value {
  const size = args.find(({ sizeOf }) => sizeOf !== undefined);
  if (size) return size;
  const numbers = args.map(({ number, isInfinite }) => (isInfinite ? Infinity : (number ?? NaN)));
  const number = method === "max" || method === "min" ? Math[method](...numbers) : NaN;
  return Number.isFinite(number) ? { number } : {};
}

export function combine(operator: string, left: Value, right: Value): Value {
  if (operator === "+" && left.holder !== undefined) return left;
  if (right.number === undefined) return {};
  const change = operator === "+" ? right.number : operator === "-" ? -right.number : undefined;
  if (left.sizeOf !== undefined && change !== undefined)
    return { sizeOf: left.sizeOf, offset: (left.offset ?? 0) + change };
  if (left.number === undefined) return {};
  if (change !== undefined) return { number: left.number + change };
  return operator === "*" ? { number: left.number * right.number } : {};
}
