/** Tells whether a run of branch and cut is closing its gap fast enough to be worth the rest of its limit. */
export class GapWatch {
  private readonly looks: { readonly used: number; readonly gap: number }[] = [];
  private halfway = 0;

  /** It gets `sureShare` of its limit whatever it does. */
  constructor(private readonly sureShare: number) {}

  /** Takes the share of the limit that is used. True if the gap would close within it, at the pace of the latter half of the run. */
  mayGoOn(used: number, gap: number): boolean {
    const { looks } = this;
    if (gap < Infinity) looks.push({ used, gap });
    if (used <= this.sureShare) return true;
    if (used > 1 || gap === Infinity) return false;
    while (this.halfway + 1 < looks.length && looks[this.halfway + 1].used <= used / 2) this.halfway++;
    const earlier = looks[this.halfway];
    return gap * (used - earlier.used) <= (earlier.gap - gap) * (1 - used);
  }
}
