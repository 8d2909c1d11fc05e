/** Keeps one copy of each array of numbers. Constraint networks use the same few tables again and again. */
export class ArrayPool {
  private readonly byHash = new Map<number, Float64Array[]>();
  /** The answer for each array that was given, since one often comes many times in a row. */
  private readonly answers = new WeakMap<Float64Array, Float64Array>();

  /** An array that equals `numbers`, which must not change afterwards. It is the first such that the pool was given. */
  intern(numbers: Float64Array): Float64Array {
    const answer = this.answers.get(numbers) ?? this.find(numbers);
    this.answers.set(numbers, answer);
    return answer;
  }

  private find(numbers: Float64Array): Float64Array {
    const words = new Int32Array(numbers.buffer, numbers.byteOffset, 2 * numbers.length);
    let hash = numbers.length;
    for (let at = 0; at < words.length; at++) hash = Math.imul(hash ^ words[at], 0x01000193) ^ (hash >>> 15);
    const alike = this.byHash.get(hash) ?? [];
    const known = alike.find((other) => areEqual(other, numbers));
    if (!known) this.byHash.set(hash, [...alike, numbers]);
    return known ?? numbers;
  }
}

export function areEqual(a: Float64Array, b: Float64Array): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
