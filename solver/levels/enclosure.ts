import { operations } from '../../language/index.js';
import { cloudOf, length, pointAt, type Vector, vector } from '../geometry/vectors.js';
import type { Sampler } from '../methods/method.js';
import { nearestNodes } from '../nodes/nearest.js';
import type { NodeSet } from '../nodes/node-set.js';
import { valueOrders } from '../stencils/functionals.js';
import { readSlopes } from './distance.js';

/** Measures what a level set encloses, on a lattice that is finer than the nodes. A smoothed step makes that change smoothly as the zero moves. */
export class Enclosure {
    private readonly points: Vector[];
    private readonly nearest: Int32Array;
    /** Half the width of the step. */
    private readonly width: number;

    constructor(private readonly nodes: NodeSet) {
        const { domain, domain: { dimension, box: { low, high } }, spacing, count } = nodes;
        const gap = Math.max(spacing.reduce((a, b) => Math.min(a, b)), (domain.volume / count) ** (1 / dimension) / 1.5) / (dimension < 3 ? 2 : 1.5);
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
        const { nodes: { spacing, domain, points }, nearest, width } = this, near: number[] = [];
        let inside = 0;
        nearest.forEach((node, i) => {
            if (Math.abs(values[node]) < steepness * (width + spacing[node])) {
                near.push(i);
            } else {
                inside += Number(values[node] < 0);
            }
        });
        const [levels] = sampler.at({ cloud: cloudOf(near.map(i => this.points[i])) }, [{ field: 0, orders: valueOrders }]), hosts = [...new Set(near.map(i => nearest[i]))];
        // At a kink the slope vanishes, and would put the zero far away.
        const slopes = new Map(readSlopes(sampler, hosts.map(node => pointAt(points, node)), domain.dimension).map(({ slope }, k) => [hosts[k], Math.max(length(slope), 0.4 * steepness)]));
        const samples = near.map((i, k) => ({ value: levels[k], scale: width * (slopes.get(nearest[i]) as number) }));
        return shift => samples.reduce(([size, fall], { value, scale }) =>
            [size + 1 - operations.smoothStep(0, (value + shift) / scale), fall + operations.smoothStep(1, (value + shift) / scale) / scale], [inside, 0]);
    }
}
