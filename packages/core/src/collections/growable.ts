type NumberArray = Int32Array | Float64Array | Uint8Array;

/** A typed array that doubles as it fills, for data that is too large to keep on the JavaScript heap. */
export class Growable<Data extends NumberArray> {
  data: Data;
  length = 0;

  constructor(private readonly Type: new (length: number) => Data) {
    this.data = new Type(16);
  }

  push(value: number): void {
    if (this.length === this.data.length) {
      const larger = new this.Type(2 * this.length);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = value;
  }

  /** The items so far, without a copy. Later pushes do not show in it. */
  view(): Data {
    return this.data.subarray(0, this.length) as Data;
  }
}
