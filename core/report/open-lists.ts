import * as v from "valibot";

/** The parts of a valibot schema that lead to other schemas. */
interface Nested extends v.GenericSchema {
  pipe?: [Nested, ...v.GenericPipeAction[]];
  entries?: Record<string, Nested>;
  item?: Nested;
  wrapped?: Nested;
  default?: unknown;
}

const WRAPPERS: Record<string, (wrapped: v.GenericSchema, fallback: unknown) => v.GenericSchema> = {
  optional: v.optional,
  nullable: v.nullable,
  nullish: v.nullish,
};

function open(schema: Nested): v.GenericSchema {
  const { type, pipe, entries, item, wrapped } = schema;
  if (pipe) return v.pipe(open(pipe[0]), ...(pipe.slice(1) as v.GenericPipeAction[]));
  if (type === "picklist") return v.string();
  if (item) return v.array(open(item));
  if (entries) {
    return v.object(Object.fromEntries(Object.entries(entries).map(([key, each]) => [key, open(each)])));
  }
  const wrap = WRAPPERS[type];
  if (wrapped && wrap) return wrap(open(wrapped), schema.default);
  return schema;
}

/**
 * The same schema, with any text allowed where it lists values, since a newer Keyhole's report can have more.
 * The type still has the known ones, so what shows such a value looks it up with `titleIn`.
 */
export function withOpenLists<Schema extends v.GenericSchema>(
  schema: Schema,
): v.GenericSchema<unknown, v.InferOutput<Schema>> {
  return open(schema);
}
