import { add, constant, differentiate, divide, type Expr, isConstant, multiply, substitute, Uses, variable } from '../../language/index.js';
import { type Eigenpair, largestEigenpairs } from '../algebra/arnoldi.js';
import { addMultiple, combination, scalarProduct } from '../algebra/arrays.js';
import { matrixProduct, rowSize, sketchOf, type SparseMatrix } from '../algebra/sparse.js';
import { Assembler, type Discrete } from '../assembly/assembler.js';
import { rewritten, type RowPlan } from '../assembly/rows.js';
import { type State, steadyState } from '../assembly/state.js';
import { genericValue, orderOf, structureOf } from '../assembly/structure.js';
import { Failure, formatBrief } from '../failure.js';
import { gather } from '../geometry/vectors.js';
import { type Doubt, doubtOf } from '../results/estimate.js';
import type { Found, Job } from './job.js';
import { unlessDegenerate } from './newton.js';
import { ownersOf } from './linear.js';
import { System, withoutWeights } from './system.js';

interface Mode {
    re: number;
    im: number;
    values: Float64Array;
    /** The estimated error of the eigenvalue. */
    error?: number;
    doubt?: Doubt;
}

/** An eigenvalue whose estimated error passes this share of it earns a warning. */
const doubtfulShare = 0.01;

export function solveModes(job: Job): Found {
    const { count, near } = job.setting.problem.solve.options as { count: number; near: number };
    const atZero = (expr: Expr): Expr => substitute(expr, leaf => (leaf.uses === Uses.eigenvalue ? constant(0) : undefined));
    const slopeOf = (expr: Expr): Expr => differentiate(expr, 'eigenvalue');
    const onlySquared = job.discrete.plan.groups.every(({ relation }) => isConstant(atZero(slopeOf(relation.residual)), 0));
    // A frequency that appears only squared is found from its square. Its negative is the same mode, and is left out.
    const squared = (discrete: Discrete): Discrete => ({
        ...discrete, plan: rewritten(discrete.plan, residual => add(atZero(residual), multiply(variable('eigenvalue'), divide(slopeOf(slopeOf(residual)), constant(2))))),
    });
    const sharper = (): Discrete | undefined => {
        const discrete = job.sharper();
        return discrete && squared(discrete);
    };
    const { modes, matrix } = onlySquared ? findModes({ ...job, discrete: squared(job.discrete), sharper }, count, near * near, squareRoot) : findModes(job, count, near);
    const frames = modes.map(({ re, values }) => ({ ...steadyState(values), eigenvalue: re }));
    const largest = Math.max(...modes.map(({ error = 0 }) => error));
    return {
        state: frames[0], frames, matrix, doubt: combined(modes.flatMap(({ doubt }) => doubt ?? [])), sharperEigenvalues: largest ? modes.map(({ re, im, error = 0 }) => ({ re: re + error, im })) : undefined,
        summary: {
            solve: `modes(count: ${count}, near: ${formatBrief(near)})`,
            eigenvalues: modes.map(({ re, im }) => ({ re, im })),
            estimates: largest ? { [job.setting.problem.eigenvalue?.name ?? '']: { max: largest } } : undefined,
        },
    };
}

/** The worst of every mode. Only the errors of the eigenvalues are known. */
function combined(doubts: readonly Doubt[]): Doubt | undefined {
    return doubts.length === 0 ? undefined
        : { errors: [], share: Math.max(...doubts.map(({ share }) => share)), sources: doubts[0].sources.map((_, node) => Math.max(...doubts.map(({ sources }) => sources[node]))) };
}

function squareRoot({ re, im, values, doubt, error = 0 }: Mode): Mode {
    const size = Math.hypot(re, im);
    return {
        values, doubt, re: Math.sqrt((size + re) / 2), im: (im < 0 ? -1 : 1) * Math.sqrt((size - re) / 2),
        error: size === 0 ? 0 : Math.sqrt(size + error) - Math.sqrt(size),
    };
}

/** Shift-invert Arnoldi. With μ the distance from the shift, the equations are (A + μ B + μ² C) u = 0. */
function findModes(job: Job, count: number, near: number, reported?: (mode: Mode) => Mode): { modes: Mode[]; matrix?: SparseMatrix } {
    const { setting: { problem }, discrete } = job;
    const system = new System(problem, new Assembler(discrete));
    const { size } = system.assembler;
    const at = (eigenvalue: number, values: Float64Array = new Float64Array(size)): State => ({ ...steadyState(values), eigenvalue });
    refuseSources(discrete, system.assembler.residual(at(near + genericValue)));
    const byEigenvalue = (plan: RowPlan): RowPlan => rewritten(plan, residual => differentiate(residual, 'eigenvalue'));
    const [slope, curvature] = [byEigenvalue(discrete.plan), byEigenvalue(byEigenvalue(discrete.plan))].map(plan => new Assembler({ ...discrete, plan }));
    const quadratic = curvature.discrete.plan.groups.some(({ relation }) => !isConstant(relation.residual, 0));

    const scale = naturalScale(job, system.assembler.jacobian(at(0)), slope.jacobian(at(0)), quadratic ? curvature.jacobian(at(0)) : undefined);
    const modesAbout = (shift: number, wanted: number): Mode[] => {
        system.factor(system.assembler.jacobian(at(shift)));
        const [b, c] = [slope, curvature].map(assembler => assembler.jacobian(at(shift)));
        // A quadratic problem acts on (u, μ u / scale). The operator is scaled too, and has the eigenvalues scale / μ.
        const apply = (x: Float64Array): Float64Array => {
            const right = combination([-scale], [matrixProduct(b, x)]);
            const image = new Float64Array(x.length);
            image.set(system.solve(quadratic ? addMultiple(right, -scale * scale / 2, matrixProduct(c, x.subarray(size))) : right));
            image.set(x.subarray(0, x.length - size), size);
            return image;
        };
        return largestEigenpairs(apply, quadratic ? 2 * size : size, wanted, job.onProgress).map(({ re, im, vector }) => ({
            re: shift + scale * re / (re * re + im * im),
            im: -scale * im / (re * re + im * im) || 0,
            values: realShape(job, vector, im > 0),
        }));
    };
    // On an eigenvalue, as zero is for a free body, the shifted matrix is singular; beside one it drowns the others.
    const direct = unlessDegenerate(() => (quadratic ? [] : modesAbout(near, count + (reported && near > 0 ? 3 : 1)))) ?? [];
    const sound = direct.length > count && Math.hypot(direct[0].re - near, direct[0].im) > 1e-4 * scale;
    const shift = sound ? near : near - 0.0731 * scale;
    const distanceOf = (mode: Mode): number => {
        const [found, wanted] = [mode, { ...mode, re: near, im: 0 }].map(reported ?? (same => same));
        return Number(Math.hypot(found.re - wanted.re, found.im).toPrecision(9));
    };
    const modes = (sound ? direct : modesAbout(shift, count + 4)).sort((a, b) => distanceOf(a) - distanceOf(b) || b.im - a.im || b.re - a.re).slice(0, count);
    if (modes.length < count) {
        throw new Failure('solve',
            `Only ${modes.length} of the ${count} eigenvalues were found. Use more nodes, ask for fewer, or move 'near' closer to them.`,
            (problem.solve.implied ? problem.equations[0] : problem.solve).range, 'diverged');
    }
    const frames = modes.map(({ re, values }) => at(re, values));
    const sharper = job.sharper();
    const estimates = sharper ? estimateErrors(job, system, new Assembler(sharper), slope, frames, modes, scale) : [], errors = estimates.map(({ error }) => error);
    // The matrix is not symmetric, so the error of the nodes can split a double real eigenvalue into a complex pair.
    const isSplit = ({ re, im }: Mode): boolean => Math.abs(im) <= Math.min(1e-3 * Math.max(Math.abs(re), scale),
        Math.max(1e-7 * Math.max(Math.abs(re), scale), ...errors.map((error, k) => (modes[k].re === re ? 10 * error : 0))));
    const cleaned = modes.map((mode, k) => ({ ...mode, im: isSplit(mode) ? 0 : mode.im, ...estimates[k] }));
    // A root would make much of the round-off in a rigid mode's zero.
    const snapped = (mode: Mode): Mode => (Math.hypot(mode.re, mode.im) < 1e-6 * scale ? { ...mode, re: 0, im: 0 } : mode);
    const found = reported ? cleaned.map(snapped).map(reported) : cleaned;
    const doubtful = errors.findIndex((error, k) => error > doubtfulShare * Math.max(Math.abs(modes[k].re), scale));
    if (doubtful >= 0) {
        const { re, error = 0 } = found[doubtful];
        job.setting.warn(`Mode ${doubtful + 1} is not resolved: its eigenvalue ${formatBrief(re)} may be off by ${formatBrief(error, 2)}. Use finer nodes.`,
            (problem.nodes ?? problem.equations[0]).range);
    }
    return { modes: found, matrix: system.matrix };
}

function refuseSources({ plan }: Discrete, residual: Float64Array): void {
    const group = plan.groups.find(({ rows }) => rows.some(row => residual[row] !== 0));
    if (group) {
        throw new Failure('input',
            `Modes need every equation and condition to hold when the unknowns are zero. Remove the ${group.normals ? 'given value or flux' : 'source term'} from this one.`, group.relation.range, 'solve-kind');
    }
}

/** About the size of the lowest eigenvalues, in the file's units: what a mode as large as the domain would have. */
function naturalScale({ setting: { problem, nodes }, discrete }: Job, plain: SparseMatrix, slope: SparseMatrix, curvature?: SparseMatrix): number {
    const { orders } = structureOf(problem);
    const owners = ownersOf(discrete);
    const ratios = discrete.plan.groups.flatMap(({ rows, field, relation, normals }) => Array.from(rows, row =>
        rowSize(sketchOf(plain), row) / rowSize(sketchOf(curvature ?? slope), row)
            * (nodes.spacing[owners[row]] / nodes.domain.size) ** (normals ? orderOf(relation) : orders[field])))
        .filter(ratio => ratio > 0 && ratio < Infinity).sort((a, b) => a - b);
    return (ratios[ratios.length >> 1] ?? 1) ** (curvature ? 0.5 : 1);
}

/** A mode scaled so that its largest value at a node is 1. Of a conjugate pair, the first shows the real part and the second the imaginary. */
function realShape(job: Job, [re, im]: Eigenpair['vector'], second = false): Float64Array {
    const { plan: { offsets }, nodes } = job.discrete;
    let peak = 0;
    for (const offset of offsets.slice(0, -1)) {
        for (let i = offset; i < offset + nodes.count; i++) {
            peak = re[i] ** 2 + im[i] ** 2 > re[peak] ** 2 + im[peak] ** 2 ? i : peak;
        }
    }
    const square = re[peak] ** 2 + im[peak] ** 2;
    if (second) {
        return realShape(job, [combination([-im[peak], re[peak]], [re, im]), new Float64Array(re.length)]);
    }
    return combination([re[peak] / square, im[peak] / square], [re, im]).slice(0, offsets[offsets.length - 1]);
}

/** For each real eigenvalue, the change that would cancel its mode's residual in a sharper discretisation. */
function estimateErrors({ setting: { problem, nodes }, discrete }: Job, system: System, sharper: Assembler,
    slope: Assembler, frames: State[], modes: Mode[], scale: number): { error: number; doubt: Doubt }[] {
    const volumes = gather(nodes.spacing, ownersOf(discrete)).map(spacing => (spacing / nodes.resolution) ** problem.dimension);
    return frames.map((frame, k) => {
        const weighted = withoutWeights(discrete, frame.levels[0]).map((value, i) => value * volumes[i]);
        const defect = combination([1, -1], [sharper.residual(frame), system.assembler.residual(frame)]);
        const error = Math.abs(modes[k].im) > 1e-3 * Math.max(Math.abs(modes[k].re), scale) ? 0
            : Math.abs(scalarProduct(weighted, system.solve(defect)) / scalarProduct(weighted, system.solve(slope.residual(frame)))) || 0;
        // At a singular corner the sharper stencils see about half of the error.
        return { error, doubt: { ...doubtOf(system, frame.levels[0], defect, defect), share: (nodes.singular.length > 0 ? 2 : 1) * error / Math.max(Math.abs(modes[k].re), scale) } };
    });
}
