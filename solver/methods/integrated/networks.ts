import type { SourceRange } from '../../../language/index.js';
import { absoluteSum } from '../../algebra/arrays.js';
import { Memo } from '../../algebra/memo.js';
import { doubles } from '../../algebra/precision/arithmetic.js';
import { Failure, formatBrief, type Warn } from '../../failure.js';
import { axes, difference, moved, type Vector } from '../../geometry/vectors.js';
import { origin } from '../../stencils/functionals.js';
import { coefficientWeights, type Conversion, convert, type Converted, type Reading, tolerable } from '../../stencils/integrated/solve.js';
import { factorial, wholePower } from '../../stencils/polynomials.js';
import type { Tally } from '../method.js';
import type { Basis } from './basis.js';
import type { Frame } from './frame.js';

/** A multiple of one network's derivative at a node, in the problem's units. */
export interface Term {
    node: number;
    network: number;
    order: number;
    coefficient: number;
    /** From the node to where it is taken, in the frame's unit. On a line only the first entry counts. */
    offset?: Vector;
}

export type Quantity = readonly Term[];

export function derivative(node: number, order: number, network = 0): Quantity {
    return [{ node, network, order, coefficient: 1 }];
}

/** Some networks, each through the values at its members, with further data and with targets. */
export interface Pose {
    networks: readonly { along: readonly number[]; members: readonly number[] }[];
    /** Its one network lies on a grid line. */
    line?: boolean;
    /** The node that is the origin of a local stencil. */
    centre?: number;
    data: readonly Quantity[];
    targets: readonly Quantity[];
    /** Its first target shows whether the method has a floor. */
    judged?: boolean;
    preconditioner?: readonly (readonly number[])[];
}

export function onLine(axis: number, members: readonly number[], centre?: number): Pick<Pose, 'networks' | 'line' | 'centre'> {
    return { networks: [{ along: [axis], members }], line: true, centre };
}

/** One network along each axis. */
export function paired(members: readonly (readonly number[])[], centre: number): Pick<Pose, 'networks' | 'centre'> {
    return { networks: members.map((own, axis) => ({ along: [axis], members: own })), centre };
}

const bitsFor: Record<string, number[] | undefined> = { direct: [0, doubles.bits], extended: [doubles.bits + 1, Infinity] };
/** Past this, a stencil's miss on low powers shows in the error on grids of a usual size. */
export const mostDefect = 2e-5;

/** Finds weights in one basis, and keeps account of how it went. Poses that are alike are solved once. */
export class Networks {
    readonly tally: Tally = {};
    /** The solve with the most round-off. */
    worst = { error: 0, bits: doubles.bits };
    private readonly defects: number[] = [];
    private readonly known = new Memo<Converted & { defect: number }>();

    constructor(readonly frame: Frame, readonly basis: Basis, private readonly range: SourceRange) {}

    /** For each target, the weights of each network's members and then of the data. */
    weigh(pose: Pose): number[][] {
        const { weights, bits, error, defect } = this.known.get(this.keyOf(pose), () => this.solve(pose)), route = bits > doubles.bits ? 'extended' : 'direct';
        this.tally[route] = (this.tally[route] ?? 0) + 1;
        this.worst = error > this.worst.error ? { error, bits } : this.worst;
        if (pose.judged) {
            this.defects.push(defect);
        }
        return weights;
    }

    /** Each coefficient of the networks, as weights of the members and the data. */
    coefficients(pose: Pose): number[][] {
        return coefficientWeights(this.conversionOf(pose)) ?? this.fail(pose);
    }

    review(warn: Warn): void {
        const { stable, beta, kernel, given } = this.basis, defect = Float64Array.from(this.defects).sort()[this.defects.length >> 1];
        if (this.worst.error > tolerable && stable !== 'preconditioned') {
            warn(`The weights are ill-conditioned: round-off leaves ${this.worst.error < 0.3 ? 'about one correct digit' : 'no correct digit'} in them, so the result may be noise. `
                + `Use ${stable === 'direct' ? "'stable: auto'" : kernel === 'thin_plate' ? 'fewer nodes' : "a smaller 'beta', or fewer nodes"}.`, this.range);
        } else if (defect > mostDefect && (beta !== undefined || given)) {
            const miss = `the stencil misses the derivative of a simple polynomial by ${formatBrief(defect, 1)} of it`;
            warn(beta === undefined ? `The width is too small for this spacing: ${miss}. Use a larger 'width', or leave it out.`
                : `With 'beta: ${beta}' the error has a floor: ${miss}, at every spacing. Leave 'beta' out, for a width that converges.`, this.range);
        }
    }

    private placer({ networks: [{ along: [axis] }], line, centre }: Pose): (node: number) => Vector {
        const { places } = this.frame, from = centre === undefined ? origin : places[centre];
        return node => (line ? [places[node][axis] - from[axis], 0, 0] : difference(places[node], from));
    }

    private gapAt(node: number, { networks: [{ along: [axis] }], line }: Pose): number {
        return this.frame.gap(node, line ? axis : undefined);
    }

    private keyOf(pose: Pose): number[] {
        const { networks, line, data, targets } = pose, place = this.placer(pose), key = [Number(line ?? false) + 2 * Number(pose.judged ?? false), networks.length, data.length], size = line ? 1 : this.frame.dimension;
        const enter = (node: number): void => {
            const point = place(node);
            for (let axis = 0; axis < size; axis++) {
                key.push(point[axis]);
            }
        };
        for (const { along, members } of networks) {
            key.push(line ? 0 : along[0] + 3 * (along[1] ?? 0), members.length);
            members.forEach(node => { enter(node); key.push(this.basis.beta === undefined ? 0 : this.gapAt(pose.centre ?? node, pose)); });
        }
        for (const terms of [...data, ...targets]) {
            key.push(terms.length);
            terms.forEach(({ node, network, order, coefficient, offset }) => { enter(node); key.push(3 * order + network + (offset ? 0.5 : 0), coefficient, ...offset ?? []); });
        }
        return key;
    }

    private conversionOf(pose: Pose): Conversion {
        const { frame: { unit, dimension }, basis } = this, { networks, line, preconditioner } = pose, place = this.placer(pose), points = new Map<number, Vector>();
        const pointOf = (node: number): Vector => points.get(node) ?? points.set(node, place(node)).get(node) as Vector;
        const readings = (terms: Quantity): Reading[] => terms.map(({ node, network, order, coefficient, offset }) =>
            ({ network, order, point: offset ? moved(pointOf(node), offset, 1) : pointOf(node), coefficient: coefficient / wholePower(unit, order * networks[network].along.length) }));
        return {
            family: basis, preconditioner, spacing: this.gapAt(pose.centre ?? networks[0].members[networks[0].members.length >> 1], pose),
            networks: networks.map(({ along, members }) => ({
                along: line ? [0] : along, axes: axes.slice(0, line ? 1 : dimension), centres: members.map(pointOf),
                widths: members.map(node => basis.width ?? Number(basis.beta) * this.gapAt(pose.centre ?? node, pose)),
            })),
            data: [...networks.flatMap(({ members }, network) => members.map(node => derivative(node, 0, network))), ...pose.data].map(readings),
            targets: pose.targets.map(readings),
        };
    }

    private solve(pose: Pose): Converted & { defect: number } {
        const conversion = this.conversionOf(pose), { data, targets } = conversion;
        const found = convert(conversion, bitsFor[pose.preconditioner && this.basis.stable === 'preconditioned' ? 'direct' : this.basis.stable] ?? [0, Infinity]) ?? this.fail(pose);
        const constants = data.map(datum => onPower(conversion, datum, 0, 0)), values = data.length - pose.data.length;
        found.weights.forEach((row, k) => {
            let [largest, miss] = [0, -onPower(conversion, targets[k], 0, 0)];
            row.forEach((weight, i) => {
                largest = i < values && Math.abs(weight) > Math.abs(row[largest]) ? i : largest;
                miss += weight * constants[i];
            });
            // A derivative must ignore a constant to the last digit, or a high one would magnify it.
            row[largest] -= this.basis.free ? miss : Number.isFinite(miss) ? 0 : this.fail(pose);
        });
        return { ...found, defect: pose.centre === undefined || !pose.judged ? 0 : defectOf(conversion, found.weights[0]) };
    }

    private fail({ centre, networks: [{ members }] }: Pose): never {
        const { stable } = this.basis;
        throw new Failure('solve', `The network${this.frame.where(centre ?? members[members.length >> 1])} is singular${stable === 'direct' || stable === 'preconditioned'
            ? ` in double precision. Use 'stable: auto'.` : ", or needs more digits than there is time for. Use a smaller 'beta', or fewer nodes."}`, this.range, 'singular');
    }
}

/** What some readings make of xᵖ/p! along an axis. */
function onPower({ networks }: Conversion, readings: readonly Reading[], axis: number, power: number): number {
    return readings.reduce((total, { network, point, order, coefficient }) => (order > (networks[network].along[0] === axis ? power : 0) ? total
        : total + coefficient * wholePower(point[axis], power - order) / factorial(power - order)), 0);
}

/** The first target's worst miss on the powers up to its order, as a share of its leading coefficient. */
function defectOf(conversion: Conversion, weights: readonly number[]): number {
    const { data, targets: [target], networks } = conversion, lead = target.reduce((a, b) => (b.order > a.order ? b : a)), [axis] = networks[lead.network].along;
    return Math.max(...Array.from({ length: lead.order + 1 }, (_, power) => {
        const parts = data.map((datum, i) => weights[i] * onPower(conversion, datum, axis, power));
        return Math.abs(parts.reduce((total, part) => total + part, -onPower(conversion, target, axis, power))) - 1e-14 * absoluteSum(parts);
    })) / Math.abs(lead.coefficient);
}
