import { gaussRule, type Rule } from '../geometry/gauss.js';
import type { Cell, CellPoint, Spot } from './cells.js';

/** Evaluates an expression at many points at once. */
export type Integrand = (points: readonly Spot[]) => Float64Array;

/** A square of a cell's parameters, with its integral by two rules. */
interface Tile {
    cell: Cell;
    u: number;
    v: number;
    size: number;
    value: number;
    error: number;
}

const [relativeTolerance, seamShare] = [1e-9, 1e-6];
const tilesAtOnce = 2048;

/**
 * Gauss quadrature on every cell, then on the halves of those where two rules disagree, which finds steps
 * and narrow peaks that the nodes do not follow.
 * @param rough takes one low rule, and no doubt
 * @param mostAdded how many halves may be made
 * @returns the integral, and how far it may be off as a share of the integral of the magnitude
 */
export function integrate(cells: readonly Cell[], integrand: Integrand, rough = false, mostAdded = 12_000): { value: number; doubt: number } {
    const dimension = cells.at(0)?.dimension ?? 0;
    // Many cells are small ones, and need fewer points each.
    const order = rough ? 2 : dimension < 2 ? 5 : cells.length < 3000 ? 4 : 3;
    const rules = [gaussRule(order), gaussRule(order - 1)];
    if (dimension === 0) {
        const points = cells.map(cell => cell.at(0, 0));
        return { value: integrand(points).reduce((sum, value, i) => sum + value * points[i].weight, 0), doubt: 0 };
    }
    const total = (tiles: Tile[], of: (tile: Tile) => number): number => tiles.reduce((sum, tile) => sum + of(tile), 0);
    let tiles = measureTiles(cells.map(cell => ({ cell, u: 0, v: 0, size: 1, value: 0, error: 0 })), rules, integrand);
    const magnitude = total(tiles, tile => Math.abs(tile.value));
    const doubt = (): number => Math.sqrt(total(tiles, tile => (tile.error / magnitude || 0) ** 2));
    for (let [round, budget, before] = [0, mostAdded, Infinity]; round < 40 && budget > 0 && !rough; round++) {
        // What is left by then is the small steps between interpolants, which are the solution's own error.
        if (doubt() < seamShare && doubt() > 0.6 * before) {
            break;
        }
        before = doubt();
        const errors = Float64Array.from(tiles, tile => tile.error).sort();
        // Only tiles that stand out are split: noise from the interpolants is everywhere, and splitting does not reduce it.
        const threshold = Math.max(errors[errors.length - 1] / 16, relativeTolerance * magnitude, errors.at(-Math.ceil(budget / 2 ** dimension)) ?? 0);
        const coarse = tiles.filter(tile => tile.error > threshold);
        if (coarse.length === 0) {
            break;
        }
        const halves = coarse.flatMap(({ cell, u, v, size }) => Array.from({ length: 2 ** dimension }, (_, k) =>
            ({ cell, u: u + (k & 1) * size / 2, v: v + (k >> 1) * size / 2, size: size / 2, value: 0, error: 0 })));
        budget -= halves.length;
        tiles = tiles.filter(tile => !(tile.error > threshold)).concat(measureTiles(halves, rules, integrand));
    }
    return { value: total(tiles, tile => tile.value), doubt: rough ? 0 : doubt() };
}

function measureTiles(tiles: Tile[], rules: Rule[], integrand: Integrand): Tile[] {
    for (let first = 0; first < tiles.length; first += tilesAtOnce) {
        const chunk = tiles.slice(first, first + tilesAtOnce);
        const [fine, coarse] = rules.map(rule => {
            const points: CellPoint[] = [];
            chunk.forEach(tile => addQuadraturePoints(points, tile, rule));
            const values = integrand(points);
            const sums = new Float64Array(chunk.length);
            const each = points.length / chunk.length;
            points.forEach(({ weight }, i) => { sums[Math.floor(i / each)] += weight * values[i]; });
            return sums;
        });
        chunk.forEach((tile, i) => {
            tile.value = fine[i];
            tile.error = Math.abs(fine[i] - coarse[i]);
        });
    }
    return tiles;
}

function addQuadraturePoints(list: CellPoint[], { cell, u, v, size }: Tile, { points, weights }: Rule): void {
    for (let i = 0; i < points.length; i++) {
        for (let j = 0; j < (cell.dimension > 1 ? points.length : 1); j++) {
            const at = cell.at(u + size * points[i], v + size * points[j]);
            at.weight *= size * weights[i] * (cell.dimension > 1 ? size * weights[j] : 1);
            list.push(at);
        }
    }
}
