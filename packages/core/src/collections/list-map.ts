const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

interface Entry<Value> {
  readonly key: readonly number[];
  readonly value: Value;
  readonly next: Entry<Value> | undefined;
}

/** A map whose keys are lists of numbers. Looking one up allocates nothing, whereas a string key would have to be built. */
export class ListMap<Value> {
  private readonly byHash = new Map<number, Entry<Value>>();

  /** The value of a key. If there is none yet, `create` makes it, and the key is copied. */
  obtain(key: readonly number[], create: () => Value): Value {
    const hash = hashOf(key);
    for (let entry = this.byHash.get(hash); entry; entry = entry.next) if (areEqual(entry.key, key)) return entry.value;
    const entry = { key: key.slice(), value: create(), next: this.byHash.get(hash) };
    this.byHash.set(hash, entry);
    return entry.value;
  }
}

function hashOf(key: readonly number[]): number {
  let hash = key.length;
  for (let at = 0; at < key.length; at++) {
    float[0] = key[at] + 0;
    hash = Math.imul(Math.imul(hash ^ words[0], 0x01000193) ^ words[1], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash & 0x3fffffff;
}

function areEqual(a: readonly number[], b: readonly number[]): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
