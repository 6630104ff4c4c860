/** One answer or input, and the answers that were worked out from it. */
export interface Cell {
  readers: Cell[];
  /** Forgets the answer. Absent once it is forgotten, and for an input. */
  forget: (() => void) | undefined;
  /** For an answer that is cheap, widely read and seldom changed: works it out again, and says whether it changed. */
  renew?: (() => boolean) | undefined;
}

/** Readers that are gone are swept out whenever a list doubles past this. */
const FIRST_SWEEP = 32;

/** Knows what each answer was worked out from, so that an edit forgets only the answers that it may change. */
export class Dependencies {
  /** The answer that is being worked out. */
  current: Cell | undefined;
  private readonly inputs = new Map<string, Cell>();

  read(cell: Cell | undefined, reader = this.current): void {
    if (!cell || !reader || cell.readers.at(-1) === reader) return;
    const count = cell.readers.push(reader);
    if (count >= FIRST_SWEEP && (count & (count - 1)) === 0)
      cell.readers = [...new Set(cell.readers)].filter((it) => it.forget);
  }

  readInput(name: string, reader = this.current): void {
    let input = this.inputs.get(name);
    if (!input) this.inputs.set(name, (input = { readers: [], forget: undefined }));
    this.read(input, reader);
  }

  within<T>(cell: Cell | undefined, compute: () => T): T {
    const outer = this.current;
    this.current = cell;
    try {
      return compute();
    } finally {
      this.current = outer;
    }
  }

  changed(names: Iterable<string>): void {
    const outdated: Cell[] = [];
    const doubtful = new Set<Cell>();
    const tellReaders = (cell: Cell | undefined): void => {
      for (const reader of cell?.readers.splice(0) ?? []) outdated.push(reader);
    };
    for (const name of names) {
      tellReaders(this.inputs.get(name));
      this.inputs.delete(name);
    }
    const drop = (cell: Cell): void => {
      cell.forget?.();
      cell.forget = cell.renew = undefined;
      tellReaders(cell);
    };
    const dropOutdated = (): void => {
      for (let cell = outdated.pop(); cell; cell = outdated.pop()) {
        if (cell.renew) doubtful.add(cell);
        else drop(cell);
      }
    };
    dropOutdated();
    for (const cell of doubtful) {
      doubtful.delete(cell);
      if (!cell.readers.some((reader) => reader.forget) || cell.renew?.()) drop(cell);
      dropOutdated();
    }
  }
}
