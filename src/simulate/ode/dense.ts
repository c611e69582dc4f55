import type { Interval } from "../../model/interval.js";
import type { Context } from "../../model/program.js";
import type { Path } from "../rules.js";

/** The solution within the step just taken. */
export class DenseOutput implements Path {
  from = 0.5;
  /** Where the step ends: before `from + length` if an event cut it short. */
  to = 0.5;
  length = 0.5;

  constructor(
    private readonly dense: Float64Array,
    private readonly states: number,
    readonly context: Context,
  ) {}

  component(index: number, time: number): number {
    const c = this.dense;
    const k = 5 * index;
    const s = (time - this.from) / this.length;
    const r = 1 - s;
    return c[k] + s * (c[k + 1] + r * (c[k + 2] + s * (c[k + 3] + r * c[k + 4])));
  }

  at(time: number, out: Float64Array): void {
    for (let i = 0; i < this.states; i++) out[i] = this.component(i, time);
  }

  /** The chord between the ends, widened by the most that the curve can bend away from it. */
  bounds(index: number, from: number, to: number): Interval {
    const [c2, c3, c4] = [2, 3, 4].map((k) => Math.abs(this.dense[5 * index + k]));
    const bend = ((2 * c2 + 4 * c3 + 2 * c4) * ((to - from) / this.length) ** 2) / 8;
    const [a, b] = [this.component(index, from), this.component(index, to)];
    return [Math.min(a, b) - bend, Math.max(a, b) + bend];
  }

  /** Writes a component at `times[first]` up to `times[end]`, no lower than `least`. */
  sample(
    index: number,
    times: ArrayLike<number>,
    first: number,
    end: number,
    least: number,
    out: Float64Array,
  ): void {
    const { dense, from } = this;
    const k = 5 * index;
    const c0 = dense[k];
    const c1 = dense[k + 1];
    const c2 = dense[k + 2];
    const c3 = dense[k + 3];
    const c4 = dense[k + 4];
    const perTime = 1 / this.length;
    for (let row = first; row < end; row++) {
      const s = (times[row] - from) * perTime;
      const r = 1 - s;
      const value = c0 + s * (c1 + r * (c2 + s * (c3 + r * c4)));
      out[row] = value < least ? least : value;
    }
  }
}
