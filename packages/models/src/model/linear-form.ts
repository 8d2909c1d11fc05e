/** `Σ coefficient × node + constant`, with no node twice and no zero coefficient. */
export interface LinearForm {
  readonly nodes: readonly number[];
  readonly coefficients: readonly number[];
  readonly constant: number;
}

/** What remains of terms that cancel, as a share of the larger one, is rounding noise: 0.1 + 0.2 − 0.3 is 0. */
const CANCELLATION = 1e-15;

/** Adds up terms, merging those of the same node. One is reused for form after form. */
export class FormBuilder {
  /** The terms so far are the first `length` of these. */
  private readonly nodes: number[] = [];
  private readonly coefficients: number[] = [];
  private length = 0;
  /** One more than each node's position in `nodes`; 0 for the others. */
  private place = new Int32Array(16);

  add(node: number, coefficient: number): void {
    if (node >= this.place.length) {
      const { place } = this;
      (this.place = new Int32Array(2 * node)).set(place);
    }
    const at = this.place[node] - 1;
    if (at < 0) {
      this.nodes[this.length] = node;
      this.coefficients[this.length] = coefficient;
      this.place[node] = ++this.length;
    } else {
      const total = this.coefficients[at] + coefficient;
      const isNoise = !Number.isInteger(total) && Math.abs(total) < CANCELLATION * Math.abs(coefficient);
      this.coefficients[at] = isNoise ? 0 : total;
    }
  }

  finish(constant: number): LinearForm {
    const { nodes, coefficients } = this;
    let kept = 0;
    for (let at = 0; at < this.length; at++) {
      this.place[nodes[at]] = 0;
      if (coefficients[at] === 0) continue;
      nodes[kept] = nodes[at];
      coefficients[kept++] = coefficients[at];
    }
    this.length = 0;
    return { nodes: nodes.slice(0, kept), coefficients: coefficients.slice(0, kept), constant };
  }
}
