// A claim is what a model says about one API, written so that the same text can be analysed and run.

export type Variant = 'leaking' | 'correct';
export type Peer = 'mqtt' | 'mysql' | 'postgres' | 'redis' | 'socket.io' | 'websocket';

/** How a run tells what is alive. It has one of `fire` and `count`. */
export interface Proof {
  /** A statement that makes the library call each callback that it still has. */
  readonly fire?: string;
  /** An expression for how many things are alive. `owners` are the objects that the run has made. */
  readonly count?: string;
  /** It runs in an emulated page, where `pageHolds()` counts the listeners on the window and the document. */
  readonly page?: boolean;
  /** A server on loopback, at `port`, whose clients `connections()` counts. */
  readonly peer?: Peer;
}

export interface Claim {
  /** The name of the model. */
  readonly model: string;
  readonly title: string;
  /** The imports, and the objects that outlive the owner. */
  readonly setup: string;
  /** It may give `this.hear` as a callback. Where it awaits, the owner is one call and not an object. */
  readonly acquire: string;
  /** Statements that follow it. In these and in `release`, `$it` is its result. */
  readonly use?: string;
  readonly release: string;
  /** The owner's teardown. The default is `dispose`. */
  readonly teardown?: string;
  /** Without it, the claim is only checked against the library's declarations. */
  readonly proof?: Proof;
  /** Why the leak is known to be missed where the package is not installed. */
  readonly needsTypes?: string;
  /** Why the package is not installed for these tests. */
  readonly uninstalled?: string;
}

export const VARIANTS: readonly Variant[] = ['leaking', 'correct'];

export function isCall({ acquire }: Claim): boolean {
  return acquire.startsWith('await ');
}

function callText({ acquire, use = '', release }: Claim, variant: Variant): string {
  const work = `${use}\nawait Promise.resolve();`;
  const body = variant === 'correct' ? `try {\n${work}\n} finally {\n${release};\n}` : work;
  return `export async function job() {\nconst it = ${acquire};\n${body.replaceAll('$it', 'it')}\n}`;
}

function classText({ acquire, use = '', release, teardown = 'dispose' }: Claim, variant: Variant): string {
  const isKept = `${use}${release}`.includes('$it');
  return `export class Owner {
heard = 0;
private readonly hear = () => { this.heard++; };
${isKept ? 'private readonly it;' : ''}
constructor() {
${isKept ? 'this.it = ' : ''}${acquire};
${use}
}
${teardown}() {
${variant === 'correct' ? `${release};` : ''}
}
}`.replaceAll('$it', 'this.it');
}

export function textOf(claim: Claim, variant: Variant): string {
  const owner = isCall(claim) ? callText(claim, variant) : classText(claim, variant);
  return `${claim.setup}\ndeclare const port: number;\ndeclare const host: HTMLDivElement;\n${owner}\n`;
}
