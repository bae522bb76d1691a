import { BucketMap, ComponentMap } from "../specimens/bucket-map.ts";
import { CentralCacheMap } from "../specimens/central-cache.ts";
import { HashSet } from "../specimens/hash-set.ts";
import { HiddenLockerMap } from "../specimens/hidden-locker.ts";
import { PairPropertyMap } from "../specimens/pair-property.ts";
import { ParallelArrayMap } from "../specimens/parallel-arrays.ts";
import { WeakArrayMap } from "../specimens/weak-array-map.ts";
import { WeakerMap } from "../specimens/weaker-map.ts";
import { WeakerSet } from "../specimens/weaker-set.ts";

// For the Console and for the audit's expression field: `specimens.PairPropertyMap`.
Object.assign(window, {
  specimens: {
    BucketMap,
    CentralCacheMap,
    ComponentMap,
    HashSet,
    HiddenLockerMap,
    PairPropertyMap,
    ParallelArrayMap,
    WeakArrayMap,
    WeakerMap,
    WeakerSet,
  },
});
