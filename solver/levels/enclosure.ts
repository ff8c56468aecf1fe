import { operations } from '../../language/index.js';
import { cloudOf, difference, inner, length, pointAt, type Vector, vector } from '../geometry/vectors.js';
import type { Sampler } from '../methods/method.js';
import { nearestNodes } from '../nodes/nearest.js';
import type { NodeSet } from '../nodes/node-set.js';
import { valueOrders } from '../stencils/functionals.js';
import { readSlopes } from './distance.js';

/** In spacings: room for the shift, and for the error of a guess by the slope. */
const margin = 0.4;

/** Measures what a level set encloses, on a lattice that is finer than the nodes. A smoothed step makes that change smoothly as the zero moves. */
export class Enclosure {
    private readonly points: Vector[];
    private readonly nearest: Int32Array;
    /** Half the width of the step. */
    private readonly width: number;

    constructor(private readonly nodes: NodeSet) {
        const { domain, domain: { dimension, box: { low, high } }, spacing, count } = nodes;
        const gap = Math.max(spacing.reduce((a, b) => Math.min(a, b)), (domain.volume / count) ** (1 / dimension) / 1.5) / (dimension < 3 ? 4 : 1.5);
        const lines = low.slice(0, dimension).map((from, axis) => {
            const cells = Math.ceil((high[axis] - from) / gap - 1e-6);
            return Array.from({ length: cells }, (_, i) => from + (i + 0.5) / cells * (high[axis] - from));
        });
        this.points = lines.reduce((all: number[][], line) => all.flatMap(point => line.map(place => [...point, place])), [[]]).map(vector).filter(point => domain.contains(point));
        this.nearest = nearestNodes(nodes, cloudOf(this.points));
        this.width = 1.5 * gap;
    }

    /**
     * For any small shift of the level set: the size of the inside in cells of the lattice, and how fast that falls as the shift grows.
     * @param steepness about its greatest slope at the zero
     */
    byShift(values: Float64Array, sampler: Sampler, steepness: number): (shift: number) => [size: number, fall: number] {
        const { nodes: { spacing, domain, points }, nearest, width } = this, near: number[] = [], scales: number[] = [];
        const hosts = [...spacing.keys()].filter(node => Math.abs(values[node]) < steepness * (width + spacing[node]));
        const slopes = new Map(readSlopes(sampler, hosts.map(node => pointAt(points, node)), domain.dimension).map(({ slope }, k) => [hosts[k], slope]));
        let inside = 0;
        nearest.forEach((node, i) => {
            const slope = slopes.get(node), guess = values[node] + (slope ? inner(slope, difference(this.points[i], pointAt(points, node))) : 0);
            if (slope && Math.abs(guess) < steepness * (width + margin * spacing[node])) {
                near.push(i);
                // At a kink the slope vanishes, and would put the zero far away.
                scales.push(width * Math.max(length(slope), 0.4 * steepness));
            } else {
                inside += Number(guess < 0);
            }
        });
        const [levels] = sampler.at({ cloud: cloudOf(near.map(i => this.points[i])) }, [{ field: 0, orders: valueOrders }]), samples = scales.map((scale, k) => ({ value: levels[k], scale }));
        return shift => samples.reduce(([size, fall], { value, scale }) =>
            [size + 1 - operations.smoothStep(0, (value + shift) / scale), fall + operations.smoothStep(1, (value + shift) / scale) / scale], [inside, 0]);
    }
}
