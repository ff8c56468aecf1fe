/** Numbers points, with one number for all those within about `reach` of the first of them. */
export class Welder {
    readonly points: (readonly number[])[] = [];
    private readonly cells = new Map<number, number[]>();

    constructor(private readonly reach: number) {}

    numberOf(point: readonly number[]): number {
        const { reach, cells, points } = this, cellOf = (place: number, shift: number): number => Math.floor((place + shift) / (16 * reach) + 0.37);
        const [x, y = 0, z = 0] = point, keyOf = (i: number, j: number, k: number): number => (Math.imul(i, 0x9e3779b1) ^ Math.imul(j, 0x85ebca6b) ^ Math.imul(k, 0xc2b2ae35)) >> 2;
        for (let i = cellOf(x, -reach); i <= cellOf(x, reach); i++) {
            for (let j = cellOf(y, -reach); j <= cellOf(y, reach); j++) {
                for (let k = cellOf(z, -reach); k <= cellOf(z, reach); k++) {
                    const known = cells.get(keyOf(i, j, k))?.find(other => point.every((place, axis) => Math.abs(place - points[other][axis]) <= reach));
                    if (known !== undefined) {
                        return known;
                    }
                }
            }
        }
        const key = keyOf(cellOf(x, 0), cellOf(y, 0), cellOf(z, 0));
        cells.set(key, [...cells.get(key) ?? [], points.length]);
        return points.push(point) - 1;
    }
}

/** The diagonal of the box round some points, unless the digits of their distance from the origin are coarser. */
export function sizeOf(points: readonly (readonly number[])[]): number {
    const spans = points[0].map((_, axis) => [Math.min, Math.max].map(pick => points.reduce((best, point) => pick(best, point[axis]), points[0][axis])));
    return Math.max(Math.hypot(...spans.map(([low, high]) => high - low)), 1e-6 * Math.max(...spans.flat().map(Math.abs)));
}
