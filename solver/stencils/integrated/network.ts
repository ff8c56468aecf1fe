import { lazily, Memo } from '../../algebra/memo.js';
import type { Arithmetic } from '../../algebra/precision/arithmetic.js';
import { transposed } from '../../algebra/precision/dense-lu.js';
import { LeastSquares } from '../../algebra/precision/least-squares.js';
import { vectorBy, type Vector } from '../../geometry/vectors.js';
import { multiquadricAcross, multiquadricIntegrals, thinPlateAcross, thinPlateIntegrals } from './antiderivatives.js';

/** What the networks of one method have in common. */
export interface Family {
    kernel: 'multiquadric' | 'thin_plate';
    /** How often a network along one axis is integrated. */
    times: number;
    /** The constants of integration are functions of the other coordinates: one value for each grid line, or networks themselves. */
    nested: boolean;
    /** The constants hardly count in the least norm, so that their polynomials are exact. */
    free: boolean;
    /** Between grid lines the constants are interpolated by a network across them, and not by a polynomial. */
    bridged?: boolean;
}

/** Kernels at some centres stand for a derivative of the field. Integrated, with the constants that this brings, they are the field. */
export interface Network {
    /** One axis, or the two of a mixed derivative, along each of which it is integrated once. */
    along: readonly number[];
    /** The coordinates that it depends on. */
    axes: readonly number[];
    centres: readonly Vector[];
    widths: readonly number[];
}

/** A network's functions at a point, differentiated along its axis; or with `order` 1, along both of its axes. */
export type Expansion<T> = (point: Vector, order: number) => T[];

/** The constants' functions are this much larger when they are `free`, and so their coefficients smaller. */
const freedom = 2 ** 20;

/** Whether its formulas hold an arctangent, which only doubles have. */
export function needsDoubles({ kernel }: Family, { along }: Network): boolean {
    return kernel === 'thin_plate' || along.length > 1;
}

/** Logarithms in long numbers are slow, and on a grid the same few come again and again. */
const remembered = new Map<number, Memo<unknown>>();

function integralsAt<T>(numbers: Arithmetic<T>, { kernel, times }: Family, { along, axes }: Network): (point: Vector, centre: Vector, width: number) => T[] {
    const [axis, second] = along, [first, last] = axes.filter(other => !along.includes(other));
    const memo = (remembered.get(numbers.bits) ?? remembered.set(numbers.bits, new Memo()).get(numbers.bits)) as Memo<T[]>;
    const square = (value: number): T => numbers.multiply(numbers.from(value), numbers.from(value));
    return (point, centre, width) => {
        const s = point[axis] - centre[axis], t = first === undefined ? 0 : Math.abs(point[first] - centre[first]), w = last === undefined ? 0 : Math.abs(point[last] - centre[last]);
        if (second !== undefined) {
            const across = point[second] - centre[second];
            return (kernel === 'thin_plate' ? thinPlateAcross(s, across) : multiquadricAcross(s, across, Math.sqrt(width * width + t * t))) as T[];
        }
        if (kernel === 'thin_plate') {
            return thinPlateIntegrals(s, Math.sqrt(t * t + w * w)) as T[];
        }
        return numbers.quick ? multiquadricIntegrals(numbers, s as T, (t * t + w * w + width * width) as T, times)
            : memo.get([s, t, w, width, times], () => multiquadricIntegrals(numbers, numbers.from(s), numbers.add(numbers.add(square(t), square(w)), square(width)), times));
    };
}

/** The kernels come first. Then, for each axis of integration and each power xᵖ/p! that integrating leaves, come the functions of its constant. */
export function expansionOf<T>(numbers: Arithmetic<T>, family: Family, network: Network): Expansion<T> {
    const { along, centres, widths } = network, times = along.length > 1 ? 1 : family.times, integrals = integralsAt(numbers, family, network);
    const constants = along.map(axis => constantOf(numbers, family, network, axis)), zero = numbers.from(0);
    // The derivatives at one point are mostly asked for in turn.
    let last: { point: Vector; ladders: T[][]; constants: T[][] } | undefined;
    return (point, order) => {
        if (last?.point !== point) {
            last = { point, ladders: centres.map((centre, i) => integrals(point, centre, widths[i])), constants: constants.map(constant => constant(point)) };
        }
        const functions = last.ladders.map(ladder => ladder[times - order]);
        last.constants.forEach((constant, k) => {
            for (let p = 0, power = numbers.from(1); p < times; p++) {
                power = p > order ? numbers.divide(numbers.multiply(power, numbers.from(point[along[k]])), numbers.from(p - order)) : power;
                constant.forEach(value => functions.push(p < order || value === zero ? zero : numbers.multiply(power, value)));
            }
        });
        return functions;
    };
}

/** The functions that make up the constant of an integration along an axis. */
function constantOf<T>(numbers: Arithmetic<T>, family: Family, { axes: all, centres, widths }: Network, along: number): (point: Vector) => T[] {
    const axes = all.filter(axis => axis !== along), project = (point: Vector): Vector => vectorBy(axis => (axes.includes(axis) ? point[axis] : 0));
    const distinct = new Map(centres.map((centre, i) => [project(centre).join(), i]));
    if (family.nested && axes.length > 0) {
        const own = [...distinct.values()];
        const inner = expansionOf(numbers, { ...family, times: 2 }, { along: [axes[0]], axes, centres: own.map(i => project(centres[i])), widths: own.map(i => widths[i]) });
        return point => inner(point, 0);
    }
    const lines = [...distinct.keys()], [zero, one] = [0, family.free ? freedom : 1].map(value => numbers.from(value));
    const across = axes.map(axis => lazily(() => cardinalsAcross(numbers, family, [...new Set(centres.map(centre => centre[axis]))], widths[0]))), firsts = [...distinct.values()];
    return point => {
        const line = project(point).join();
        if (distinct.has(line)) {
            return lines.map(other => (other === line ? one : zero));
        }
        const shares = axes.map((axis, k) => across[k]()(point[axis]));
        return firsts.map(i => axes.reduce((product, axis, k) => numbers.multiply(product, shares[k].get(centres[i][axis]) as T), one));
    };
}

/** At a position, the function of each level that is 1 there and 0 at the others. */
function cardinalsAcross<T>(numbers: Arithmetic<T>, family: Family, levels: readonly number[], width: number): (position: number) => Map<number, T> {
    const known = new Map<number, Map<number, T>>(), at = (position: number): Vector => [position, 0, 0];
    const functions = expansionOf(numbers, { ...family, times: 2 }, { along: [0], axes: [0], centres: levels.map(at), widths: levels.map(() => width) });
    const inverse = family.bridged ? LeastSquares.of(numbers, transposed(levels.map(level => functions(at(level), 0)))) : undefined;
    const lagrange = (position: number): T[] => levels.map(own => levels.reduce((product, other) =>
        (other === own ? product : numbers.multiply(product, numbers.divide(numbers.from(position - other), numbers.from(own - other)))), numbers.from(1)));
    return position => known.get(position)
        ?? known.set(position, new Map((inverse?.fit([functions(at(position), 0)])[0] ?? lagrange(position)).map((share, k) => [levels[k], share]))).get(position) as Map<number, T>;
}
