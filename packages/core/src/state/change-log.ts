/** How many changes the log remembers, as a power of two. A reader that falls further behind starts afresh. */
const LENGTH = 1024;

/** The variables that have changed lately, in order, so that moves can keep a table current without a pass over all. */
export class ChangeLog {
  /** The number that the next change gets. A reader notes it, and later reads from there. */
  count = 0;
  private readonly variables = new Int32Array(LENGTH);

  /** Whether the log has every change from the one of this number on. */
  reaches(change: number): boolean {
    return this.count - change <= LENGTH;
  }

  /** The variable of the change of this number. */
  variableAt(change: number): number {
    return this.variables[change & (LENGTH - 1)];
  }

  /** @internal */
  add(variable: number): void {
    this.variables[this.count++ & (LENGTH - 1)] = variable;
  }

  /** @internal Notes that anything may have changed. */
  forget(): void {
    this.count += LENGTH + 1;
  }
}
