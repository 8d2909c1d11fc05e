/** A `Map` or a `WeakMap`. */
interface Memory<Key, Value> {
  get(key: Key): Value | undefined;
  has(key: Key): boolean;
  set(key: Key, value: Value): unknown;
}

/** What a map has for a key. If it has nothing yet, `create` makes that. */
export function remember<Key, Value>(memory: Memory<Key, Value>, key: Key, create: () => NoInfer<Value>): Value {
  const known = memory.get(key);
  if (known !== undefined || memory.has(key)) return known as Value;
  const value = create();
  memory.set(key, value);
  return value;
}
