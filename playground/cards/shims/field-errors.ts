import { make } from "../../page/elements.ts";
import { BucketMap } from "../../specimens/bucket-map.ts";
import type { LeakCard } from "../card.ts";

const getBucketName = (field: Element): string => field.localName;

const fieldErrors = new BucketMap<Element, string>({ getBucketName });
const weakFieldErrors = new BucketMap<Element, string>({ getBucketName, WeakMap });

export const bucketMap: LeakCard = {
  id: "bucket-map",
  title: "BucketMap",
  story:
    "`specimens.BucketMap` never changes a key. Given no WeakMap, it sorts its keys into arrays by name, and keeps them.",
  fix: { from: "new BucketMap({ getBucketName });", to: "new BucketMap({ getBucketName, WeakMap });" },
  things: "fields",
  async leaky({ watch, show, number }) {
    const field = watch(make("label", {}, `Field ${number}`));
    fieldErrors.set(field, "Required");
    await show(field);
    field.remove();
  },
  async fixed({ watch, show, number }) {
    const field = watch(make("label", {}, `Field ${number}`));
    weakFieldErrors.set(field, "Required");
    await show(field);
    field.remove();
  },
};
