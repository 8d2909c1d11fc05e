/** Something that is worked out along a collection from either end, such as running totals, and brought up to date on demand. */
export abstract class Summary {
  /** For how many items from the front, and from the back, it is still right. A change to the collection lowers these. */
  head = 0;
  tail = 0;
}
