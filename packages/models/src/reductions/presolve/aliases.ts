/** A union–find in which each variable is `scale × parent + offset`. A root is its own parent. */
export class Aliases {
  readonly parent: Int32Array;
  readonly scale: Float64Array;
  readonly offset: Float64Array;
  private readonly path: number[] = [];

  constructor(count: number) {
    this.parent = new Int32Array(count).map((_, node) => node);
    this.scale = new Float64Array(count).fill(1);
    this.offset = new Float64Array(count);
  }

  /** The variable's root. Afterwards, its `scale` and `offset` are in terms of that root. */
  find(node: number): number {
    const { parent, scale, offset, path } = this;
    let root = node;
    for (; parent[root] !== root; root = parent[root]) path.push(root);
    for (let at = path.pop(); at !== undefined; at = path.pop()) {
      offset[at] += scale[at] * offset[parent[at]];
      scale[at] *= scale[parent[at]];
      parent[at] = root;
    }
    return root;
  }

  /** Makes one root an alias of another. */
  link(node: number, root: number, scale: number, offset: number): void {
    this.parent[node] = root;
    this.scale[node] = scale;
    this.offset[node] = offset;
  }
}
