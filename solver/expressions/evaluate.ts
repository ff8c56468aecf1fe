import type { Expr } from '../../language/index.js';
import type { Domain } from '../geometry/domain.js';
import { shapeContains } from '../geometry/shape.js';
import { cloudOf, gather, moved, pointAt, unit, vector, type Cloud, type Vector } from '../geometry/vectors.js';
import { run, type Program } from './compile.js';
import { axisOf, isSpacing } from './known.js';

/** Where to evaluate. */
export interface Points {
    cloud: Cloud;
    /** An array for each axis. A sum of conditions has more: see `assembly/conditions.ts`. */
    normals?: readonly Float64Array[];
    /** That of the nodes near each point. Without it, one value serves for all. */
    spacing?: Float64Array;
}

/** Gives the leaves that position does not: fields and measures. */
export type OtherLeaves = (leaf: Expr) => number | Float64Array;

/** Evaluates at points of the domain. Where a formula is 0/0 at a point but has a limit there, as sin(x)/x has, it gives the limit. */
export function evaluate(program: Program, at: Points, domain: Domain, others: OtherLeaves): Float64Array[] {
    const results = evaluatePlainly(program, at, others);
    results.forEach((values, output) => {
        let scale: number | undefined;
        for (let i = 0; i < values.length; i++) {
            if (Number.isNaN(values[i])) {
                scale ??= values.reduce((largest, value) => (Number.isFinite(value) ? Math.max(largest, Math.abs(value)) : largest), 0);
                values[i] = limitAt({ ...program, outputs: [program.outputs[output]] }, at, i, domain, others, scale);
                // One true gap is enough for the caller to report, and a region of them would be slow.
                if (Number.isNaN(values[i])) {
                    break;
                }
            }
        }
    });
    return results;
}

/** With no search for limits. */
export function evaluatePlainly(program: Program, { cloud, normals, spacing }: Points, others: OtherLeaves): Float64Array[] {
    return run(program, cloud[0].length, leaf => {
        if (leaf.kind === 'inside') {
            return cloud[0].map((_, i) => Number(shapeContains(leaf.shape, pointAt(cloud, i))));
        }
        if (spacing && isSpacing(leaf)) {
            return spacing;
        }
        return leaf.kind === 'normal' ? normals?.[leaf.axis] ?? NaN : axisOf(leaf) >= 0 ? cloud[axisOf(leaf)] : others(leaf);
    });
}

/** Extrapolates from three points just inside, nearer and nearer until the values fall on a line. */
function limitAt(program: Program, at: Points, index: number, domain: Domain, others: OtherLeaves, scale: number): number {
    const point = pointAt(at.cloud, index);
    const directions = Array.from({ length: 32 },
        (_, k) => unit(vector([Math.cos(0.4 + 2.4 * k), Math.sin(0.4 + 2.4 * k), Math.cos(1.7 * k)].slice(0, domain.dimension))));
    const inward = directions.find((direction: Vector) => domain.contains(moved(point, direction, 4e-5 * domain.size)));
    const frozen: OtherLeaves = leaf => {
        const values = others(leaf);
        return typeof values === 'number' ? values : values[index];
    };
    for (const share of inward ? [1e-5, 1e-8, 1e-11, 1e-14] : []) {
        const cloud = cloudOf([1, 2, 4].map(steps => moved(point, inward as Vector, steps * share * domain.size)));
        const [[near, middle, far]] = evaluatePlainly(program, { cloud, normals: at.normals?.map(values => gather(values, [index, index, index])) }, frozen);
        if (Math.abs(2 * near - 3 * middle + far) <= 1e-7 * (scale || Math.abs(near))) {
            return 2 * near - middle;
        }
    }
    return NaN;
}
