import { type Compiler, startCompiler } from './compiler.ts';

/** A compiler that fails this often in a row is failing on the workspace, and would do so for ever. */
const MAX_FAILURES = 3;
/** One that had this long with nothing to do had finished its work, so its failure starts a new count. */
const RECOVERED_SECONDS = 60;

/** Every question fails with this from now on. */
export class CompilerGivenUp extends Error {}

/** Keeps one compiler running, and gives up on one that keeps failing. */
export class Supervisor {
  private compiler: Compiler | undefined;
  private starting: Promise<Compiler> | undefined;
  private failures = 0;
  private replaced = 0;
  private lastCause = '';

  constructor(
    private readonly log: (message: string) => void,
    /** Told of the first failure of a series. */
    private readonly warn: (message: string) => void = log,
    private readonly start: () => Promise<Compiler> = startCompiler,
  ) {}

  hasLostCompiler(): boolean {
    return this.compiler?.isRunning() === false;
  }

  /** How many compilers have failed so far, whether or not another has been started since. */
  losses(): number {
    return this.replaced + (this.hasLostCompiler() ? 1 : 0);
  }

  /** Where the last one is lost, this is a new one, which knows no snapshot. */
  async running(): Promise<Compiler> {
    if (this.compiler?.isRunning()) return this.compiler;
    if (this.compiler) this.noteFailure(this.compiler);
    if (this.failures >= MAX_FAILURES) {
      throw new CompilerGivenUp(
        `The compiler stopped ${MAX_FAILURES} times in a row, so it is not started again. The last time, it ${this.lastCause}.`,
      );
    }
    this.starting = this.start();
    return (this.compiler = await this.starting);
  }

  /** Ends the compiler through no fault of its own. What it was asked fails, and is asked of the next. */
  async replace(): Promise<void> {
    const { compiler } = this;
    this.compiler = this.starting = undefined;
    this.replaced++;
    await compiler?.stop();
  }

  async stop(): Promise<void> {
    const compiler = await this.starting?.catch(() => undefined);
    await compiler?.stop();
  }

  private noteFailure(lost: Compiler): void {
    this.compiler = undefined;
    this.replaced++;
    this.lastCause = lost.causeOfEnd();
    void lost.stop();
    this.failures = lost.idleSeconds() >= RECOVERED_SECONDS ? 1 : this.failures + 1;
    if (this.failures === 1) this.warn(`The compiler ${this.lastCause}, so it was started again.`);
    else this.log(`The compiler ${this.lastCause}.`);
  }
}
