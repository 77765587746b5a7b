import { clamp, extent } from "../../shared/numbers.js";

/** Where things go in a lane, and how heavy its marks are. Crowded signals get finer ones. */
export class Geometry {
  constructor(problem, span, width, height, fontSize) {
    Object.assign(this, { width, height, fontSize });
    [this.first, this.last] = span ?? [0, problem.n - 1];
    [this.left, this.right] = [2.3 * fontSize, width - 1.4 * fontSize];
    const inView = problem.truth.x.filter((position) => this.holds(position)).length;
    const room = (this.right - this.left) / Math.max(inView, 1);
    this.dot =
      clamp(0.25 * room, 1.6, Math.min(0.3 * fontSize, 0.07 * height, width / 200 + 1)) * (height > 110 ? 1.2 : 1);
    this.strip = clamp(0.1 * height, 5, 14);
    this.peak = extent(problem.truth.y.map(Math.abs))[1];
    this.reach = 1.2 * this.peak;
    this.halfHeight = height / 2 - this.strip - 1;
  }

  holds(position) {
    return position >= this.first && position <= this.last;
  }

  x(position) {
    return this.left + ((position - this.first) / (this.last - this.first)) * (this.right - this.left);
  }

  positionAt(x) {
    return this.first + ((x - this.left) / (this.right - this.left)) * (this.last - this.first);
  }

  y(value) {
    return this.height / 2 - clamp(value / this.reach, -1, 1) * this.halfHeight;
  }
}
