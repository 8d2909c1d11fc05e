/** The most places that a shortlist can hold. */
export const LONGEST_SHORTLIST = 48;

/** The cheapest few of the places that it is offered, cheapest first. */
export class Shortlist {
  readonly price = new Float64Array(LONGEST_SHORTLIST);
  /** The collection's place in its family, and the positions for the first and the last of the items. */
  readonly holder = new Int32Array(LONGEST_SHORTLIST);
  readonly first = new Int32Array(LONGEST_SHORTLIST);
  readonly last = new Int32Array(LONGEST_SHORTLIST);
  size = 0;
  /** A place must cost less than this to get in. */
  bound = Infinity;
  private capacity = 1;

  restart(capacity: number, bound = Infinity): void {
    this.capacity = capacity;
    this.size = 0;
    this.bound = bound;
  }

  /** Takes a place that costs less than `bound`. */
  add(price: number, holder: number, first: number, last: number): void {
    let at = this.size < this.capacity ? this.size++ : this.size - 1;
    for (; at > 0 && this.price[at - 1] > price; at--)
      this.put(at, this.price[at - 1], this.holder[at - 1], this.first[at - 1], this.last[at - 1]);
    this.put(at, price, holder, first, last);
    if (this.size === this.capacity) this.bound = this.price[this.size - 1];
  }

  private put(at: number, price: number, holder: number, first: number, last: number): void {
    this.price[at] = price;
    this.holder[at] = holder;
    this.first[at] = first;
    this.last[at] = last;
  }
}
