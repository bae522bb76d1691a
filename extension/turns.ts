export type InTurn = <Result>(work: () => Promise<Result>) => Promise<Result>;

/** Runs each piece of work after the one before it has settled. */
export function takeTurns(): InTurn {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    last = result.catch(() => undefined);
    return result;
  };
}
