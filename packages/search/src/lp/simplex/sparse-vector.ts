/** Anything smaller is taken for a zero that rounding has spoilt. */
export const NEGLIGIBLE = 1e-13;
/** Stands for a zero that is already listed. */
const LISTED_ZERO = 1e-50;

/** A vector with a list of the places at which it is not zero. */
export class SparseVector {
  readonly values: Float64Array;
  readonly places: Int32Array;
  size = 0;

  constructor(length: number) {
    this.values = new Float64Array(length);
    this.places = new Int32Array(length + 1);
  }

  add(place: number, amount: number): void {
    const old = this.values[place];
    if (old === 0) this.places[this.size++] = place;
    const sum = old + amount;
    this.values[place] = sum === 0 ? LISTED_ZERO : sum;
  }

  /** Adds a multiple of the entries `from … to − 1` of a sparse matrix. */
  addEntries(target: Int32Array, coefficient: Float64Array, from: number, to: number, factor: number): void {
    const { values, places } = this;
    let { size } = this;
    for (let entry = from; entry < to; entry++) {
      const place = target[entry];
      const old = values[place];
      if (old === 0) places[size++] = place;
      const sum = old + factor * coefficient[entry];
      values[place] = sum === 0 ? LISTED_ZERO : sum;
    }
    this.size = size;
  }

  clear(): void {
    const { values, places, size } = this;
    if (4 * size > values.length) values.fill(0);
    else for (let at = 0; at < size; at++) values[places[at]] = 0;
    this.size = 0;
  }

  copy({ values, places, size }: SparseVector): void {
    this.clear();
    for (let at = 0; at < size; at++) this.values[(this.places[at] = places[at])] = values[places[at]];
    this.size = size;
  }

  /** `addEntries` without the list of places, which is much faster where the result is dense. `relist` must follow. */
  addUnlisted(target: Int32Array, coefficient: Float64Array, from: number, to: number, factor: number): void {
    const { values } = this;
    for (let entry = from; entry < to; entry++) values[target[entry]] += factor * coefficient[entry];
  }

  /** Lists the places afresh, among all or among some, and drops what is negligible. */
  relist(among?: Int32Array, count = this.values.length): void {
    const { values, places } = this;
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const place = among ? among[at] : at;
      // Without a branch, which could not be predicted.
      const isKept = +(Math.abs(values[place]) > NEGLIGIBLE);
      values[place] *= isKept;
      places[kept] = place;
      kept += isKept;
    }
    this.size = kept;
  }

  get squaredLength(): number {
    let sum = 0;
    for (let at = 0; at < this.size; at++) sum += this.values[this.places[at]] * this.values[this.places[at]];
    return sum;
  }
}
