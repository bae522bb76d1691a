import { getterOf, quietly, root } from "../base/intrinsics.ts";
import { prototypeNamed, watchCalls } from "./calls.ts";
import { Acquisition, acquire, ledger, type Resource } from "./ledger.ts";

interface ObjectUrl extends Acquisition {
  bytes: number;
}

const sizeOf = getterOf<number>(prototypeNamed("Blob"), "size");

export const objectUrls: Resource = {
  kind: "object-url",
  watch() {
    watchCalls(root.URL, "createObjectURL", (_, args: unknown[], wrapper, url: string) => {
      const made = new Acquisition(objectUrls, url, "") as ObjectUrl;
      // A MediaSource has no size.
      made.bytes = quietly(() => sizeOf(args[0])) ?? 0;
      acquire(made, wrapper);
    });
    watchCalls(
      root.URL,
      "revokeObjectURL",
      (_, { 0: url }: unknown[]) => typeof url === "string" && ledger.delete(url),
    );
  },
  measure: (url: ObjectUrl) => url,
};
