type NumberArray = Int32Array | Float64Array | Uint8Array;

/** Many are never filled, and a typed array is slow to make, so all of a type start with the same one. */
const empties = new Map<unknown, NumberArray>(
  [Int32Array, Float64Array, Uint8Array].map((Type) => [Type, new Type(0)]),
);

/** A typed array that doubles as it fills, for data that is too large to keep on the JavaScript heap. */
export class Growable<Data extends NumberArray> {
  data: Data;
  length = 0;

  constructor(private readonly Type: new (length: number) => Data) {
    this.data = empties.get(Type) as Data;
  }

  push(value: number): void {
    if (this.length === this.data.length) this.grow();
    this.data[this.length++] = value;
  }

  /** The items so far, without a copy. Later pushes do not show in it. */
  view(): Data {
    return this.data.subarray(0, this.length) as Data;
  }

  private grow(): void {
    const larger = new this.Type(Math.max(8, 2 * this.length));
    larger.set(this.data);
    this.data = larger;
  }
}
