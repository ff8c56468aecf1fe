// The weights t C⁺ of the integrated methods: C holds the data of each function of the networks, and t their targets. A wide C has many
// solutions, of which the one with the least coefficients is meant.
import { type Arithmetic, doubles } from '../../algebra/precision/arithmetic.js';
import { blocksFor, type Rows } from '../../algebra/precision/blocks.js';
import { transposed } from '../../algebra/precision/dense-lu.js';
import { doubleDoubles } from '../../algebra/precision/double-double.js';
import { FixedPoint } from '../../algebra/precision/fixed-point.js';
import { LeastSquares } from '../../algebra/precision/least-squares.js';
import { randomStream } from '../../algebra/random.js';
import { largestMagnitude } from '../../algebra/sparse.js';
import type { Vector } from '../../geometry/vectors.js';
import { type Expansion, expansionOf, type Family, needsDoubles, type Network } from './network.js';

/** A multiple of one network's derivative at a point. */
export interface Reading {
    network: number;
    point: Vector;
    order: number;
    coefficient: number;
}

/** Each datum and each target is a sum of readings. */
export interface Conversion {
    family: Family;
    networks: readonly Network[];
    data: Rows<Reading>;
    targets: Rows<Reading>;
    /** A typical distance between points. */
    spacing: number;
    /** Multiplies C from the left. That changes the round-off, and nothing else. */
    preconditioner?: Rows<number>;
}

export interface Converted {
    /** For each target, a weight for each datum. */
    weights: number[][];
    bits: number;
    /** The round-off, as a share of the weights. */
    error: number;
}

const ladder: Arithmetic<unknown>[] = [doubles, doubleDoubles, ...[160, 224, 320, 512, 1024].map(bits => new FixedPoint(bits))];
/** The round-off lies in differences of a high order, to which smooth data are all but blind. So few digits are enough. */
const enoughDigits = 1e-5;
/** Fewer still will do where more would take seconds. */
export const tolerable = 0.02;
const mostSeconds = 40;

function secondsFor({ data, targets }: Conversion, { bits }: Arithmetic<unknown>): number {
    return data.length ** 2 * (data.length / 3 + targets.length) * (bits === doubleDoubles.bits ? 1e-8 : 1e-7 * (bits / 200) ** 1.3);
}

/**
 * In the shortest numbers that keep enough digits, or else the longest that there is time for. Gives nothing if C is singular in all.
 * @param bits the least and the most to try
 */
export function convert(conversion: Conversion, [least, most]: readonly number[]): Converted | undefined {
    const limit = conversion.networks.some(network => needsDoubles(conversion.family, network)) ? doubles.bits : most;
    const affordable = ladder.filter(numbers => numbers === doubles || (numbers.bits <= limit && secondsFor(conversion, numbers) < mostSeconds));
    let best: (() => Converted) | undefined, roundOff = Infinity, wanted = Math.min(least, affordable[affordable.length - 1].bits);
    for (const numbers of affordable) {
        if (best && roundOff < tolerable && secondsFor(conversion, numbers) > 2) {
            break;
        }
        const found = numbers.bits >= wanted || numbers === affordable.at(-1) ? factored(numbers, conversion) : undefined;
        [best, roundOff] = found ? [found.finish, found.error] : [best, roundOff];
        if (roundOff < enoughDigits) {
            break;
        }
        wanted = found && found.error < 0.01 ? numbers.bits + Math.log2(found.error / enoughDigits) : wanted;
    }
    return best?.();
}

/** The functions of all the networks, side by side, under each sum of readings. */
function rowsOf<T>(numbers: Arithmetic<T>, expansions: readonly Expansion<T>[], widths: readonly number[], sums: Rows<Reading>, scales: readonly number[]): T[][] {
    const starts = widths.reduce((all, width) => [...all, all[all.length - 1] + width], [0]), zero = numbers.from(0);
    return sums.map((readings, i) => {
        const row = Array.from({ length: starts[widths.length] }, () => zero);
        for (const { network, point, order, coefficient } of readings) {
            const functions = expansions[network](point, order), factor = numbers.from(coefficient * scales[i]), start = starts[network];
            for (let j = 0; j < functions.length; j++) {
                row[start + j] = numbers.add(row[start + j], numbers.multiply(factor, functions[j]));
            }
        }
        return row;
    });
}

function matrixOf<T>(numbers: Arithmetic<T>, { family, networks }: Pick<Conversion, 'family' | 'networks'>): (sums: Rows<Reading>, scales: readonly number[]) => T[][] {
    const expansions = networks.map(network => expansionOf(numbers, family, network)), widths = expansions.map((expansion, k) => expansion(networks[k].centres[0], 0).length);
    return (sums, scales) => rowsOf(numbers, expansions, widths, sums, scales);
}

function factored<T>(numbers: Arithmetic<T>, conversion: Conversion): { error: number; finish(): Converted } | undefined {
    const { data, targets, spacing, preconditioner, networks } = conversion, rowsUnder = matrixOf(numbers, conversion), { products } = blocksFor(numbers, data.length);
    // Powers of two bring every sum to the size of a value.
    const [dataScales, targetScales] = [data, targets].map(sums => sums.map(readings => 2 ** -Math.round(Math.log2(
        readings.reduce((total, { coefficient, order, network }) => total + Math.abs(coefficient) / spacing ** (order * networks[network].along.length), 0) || 1))));
    const mixing = preconditioner?.map(row => row.map((value, i) => numbers.from(value / dataScales[i]))), plain = transposed(rowsUnder(data, dataScales));
    const matrix = mixing ? products(plain, mixing) : plain, inverse = LeastSquares.of(numbers, matrix);
    if (!inverse) {
        return undefined;
    }
    const random = randomStream(5), sizeOf = (row: readonly T[]): number => row.reduce((size, value) => Math.max(size, numbers.magnitude(value)), 0);
    // In fixed point the largest row's round-off reaches every other.
    const sizes = matrix.map(sizeOf), floor = numbers instanceof FixedPoint ? Math.max(1, largestMagnitude(sizes)) : 0;
    const error = sizeOf(inverse.fit([0, 1].map(() => sizes.map(size => numbers.roundOff(8 * (random() - 0.5) * Math.max(size, floor))))).flat());
    return error < Infinity ? {
        error,
        finish() {
            const fitted = inverse.fit(rowsUnder(targets, targetScales)), weights = mixing ? products(fitted, transposed(mixing)) : fitted;
            return { weights: weights.map((row, k) => row.map((weight, i) => numbers.toNumber(weight) * dataScales[i] / targetScales[k])), bits: numbers.bits, error };
        },
    } : undefined;
}

/** C⁺ itself, in doubles: each coefficient of the networks as weights of the data. */
export function coefficientWeights(conversion: Pick<Conversion, 'family' | 'networks' | 'data'>): number[][] | undefined {
    const { data } = conversion, inverse = LeastSquares.of(doubles, transposed(matrixOf(doubles, conversion)(data, data.map(() => 1))));
    return inverse && transposed(inverse.shortest(data.map((_, i) => data.map((__, j) => Number(i === j)))));
}
