import { checkGcEpoch, gcEpoch } from "../../content/base/gc-epoch.ts";
import { inviteGc } from "../../content/base/gc-invitation.ts";

const INVITATIONS = 8;
const INVITATION_GAP_MS = 400;

// Once is enough to keep `gcEpoch` current, and each further look would spare its sentinel.
checkGcEpoch();

const finalizer = new FinalizationRegistry<() => void>((onCollected) => onCollected());

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Answers whether a full collection followed the invitation. */
async function collectGarbage(): Promise<boolean> {
  const before = gcEpoch;
  for (let round = 0; round < INVITATIONS; round++) {
    inviteGc();
    await pause(INVITATION_GAP_MS);
    if (gcEpoch > before) return true;
  }
  return false;
}

/** The page's own count of what a button leaves in memory, against which to check what Keyhole says. */
export class Survivors {
  made = 0;
  alive = 0;
  /** Until a collection has run, `alive` counts garbage too. */
  isSettled = false;
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  watch(object: object): void {
    this.made++;
    this.alive++;
    this.isSettled = false;
    finalizer.register(object, this.#countDeath);
    this.#onChange();
  }

  count(kept: number): void {
    this.made++;
    this.alive = kept;
    this.#onChange();
  }

  async settle(): Promise<void> {
    const { made } = this;
    // A collection that was under way spares what it had already marked, so only the second one counts.
    const isCollected = (await collectGarbage()) && (await collectGarbage());
    if (made === this.made) this.isSettled = isCollected;
    this.#onChange();
  }

  readonly #countDeath = (): void => {
    this.alive--;
    this.#onChange();
  };
}
