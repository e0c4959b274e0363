/** The minimum of a function of a few numbers, without its gradient (Nelder and Mead 1965). NaN counts as infinite. */
export function nelderMead(
  loss: (point: number[]) => number,
  start: number[],
  { step = 1, tolerance = 1e-3, most = 60 * start.length } = {},
): { point: number[]; loss: number } {
  const corner = (point: number[]): { point: number[]; loss: number } => {
    const value = loss(point);
    return { point, loss: Number.isNaN(value) ? Infinity : value };
  };
  const size = start.length;
  let simplex = [start, ...start.map((value, at) => start.with(at, value + step))].map(corner);
  for (let round = 0; ; round++) {
    simplex.sort((a, b) => a.loss - b.loss || 0);
    const [best, worst] = [simplex[0], simplex[size]];
    if (round >= most || !(worst.loss - best.loss > tolerance)) return best;
    const centre = start.map(
      (_, at) => (simplex.reduce((sum, { point }) => sum + point[at], 0) - worst.point[at]) / size,
    );
    const along = (share: number): typeof best =>
      corner(centre.map((value, at) => value + share * (value - worst.point[at])));
    let next = along(1);
    if (next.loss < best.loss) next = [next, along(2)].reduce((a, b) => (b.loss < a.loss ? b : a));
    else if (next.loss >= simplex[size - 1].loss) {
      const reflected = next;
      next = along(reflected.loss < worst.loss ? 0.5 : -0.5);
      if (next.loss >= Math.min(reflected.loss, worst.loss)) {
        simplex = [
          best,
          ...simplex.slice(1).map(({ point }) => corner(point.map((value, at) => (value + best.point[at]) / 2))),
        ];
        continue;
      }
    }
    simplex[size] = next;
  }
}
