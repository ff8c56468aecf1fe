import { haltonPoint } from '../../solver/nodes/halton.js';

/** The Halton points of the cube from −1 to 1 that fall in the unit ball. */
export function haltonBall(dimension, count, skipped = 0) {
    const points = [];
    for (let index = 1; points.length < count + skipped; index++) {
        const point = haltonPoint(index).slice(0, dimension).map(share => 2 * share - 1);
        points.push(...(Math.hypot(...point) < 1 ? [point] : []));
    }
    return points.slice(skipped);
}

/** The origin, then others within a radius of it. */
export function cloud(dimension, count, radius = 1, skipped = 1) {
    return [new Array(dimension).fill(0), ...haltonBall(dimension, count - 1, skipped).map(point => point.map(place => radius * place))];
}

/** Evenly spaced on a line, about the origin, from the left. */
export function line(count, h = 1) {
    return Array.from({ length: count }, (_, k) => (k - (count - 1) / 2) * h);
}

/** A square block about the origin, by rows. */
export function block(side, h = 1) {
    return line(side, h).flatMap(y => line(side, h).map(x => [x, y]));
}

export const cross = h => [[h, 0], [-h, 0], [0, h], [0, -h]];
