// The experiment: acquire, see it alive, end the owner, and see whether it is still alive.
import type { Variant } from '../claim.ts';

interface Owner {
  heard: number;
  dispose(): void;
}

type Measure = () => Promise<number>;

/** Long enough for a release that closes a socket on loopback to have shown. */
const SETTLE_MS = 300;
const PATIENCE_MS = 10_000;

export const owners: Owner[] = [];

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** How often the latest owner's callback is called. */
export async function callsDuring(fire: () => Promise<void>): Promise<number> {
  const owner = owners.at(-1);
  const before = owner?.heard ?? 0;
  await fire();
  await pause(20);
  return (owner?.heard ?? 0) - before;
}

async function until(measure: Measure, holds: (count: number) => boolean, failure: string): Promise<void> {
  await pause(SETTLE_MS);
  const deadline = Date.now() + PATIENCE_MS;
  while (!holds(await measure())) {
    if (Date.now() > deadline) throw new Error(failure);
    await pause(50);
  }
}

/** `start` makes an owner, or is one: a call that has ended once it settles. */
export async function prove(
  start: () => Owner | Promise<void>,
  measure: Measure,
  baseline: Measure,
  variant: Variant,
): Promise<void> {
  // The first use of a library may set up something for good, so it is the second that is judged.
  for (const isWarmUp of [true, false]) {
    const before = await baseline();
    const owner = await start();
    if (owner) {
      owners.push(owner);
      await until(measure, (count) => count > before, 'Acquiring it keeps nothing alive.');
      owner.dispose();
    }
    if (isWarmUp) await pause(SETTLE_MS);
    else if (variant === 'leaking') await until(measure, (count) => count > before, 'It ends with no release.');
    else await until(measure, (count) => count <= before, 'It is alive after its release.');
  }
  process.stdout.write('proven\n', () => process.exit(0));
}
