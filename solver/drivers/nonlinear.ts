import { counted, divide, type FieldTerm, type Problem, relationsOf, type SourceRange, subexpressions, totalOrder, Uses } from '../../language/index.js';
import { combination } from '../algebra/arrays.js';
import { largestMagnitude } from '../algebra/sparse.js';
import { Assembler } from '../assembly/assembler.js';
import { steadyState } from '../assembly/state.js';
import { isLinear, linearise } from '../assembly/structure.js';
import { compile } from '../expressions/compile.js';
import { evaluate } from '../expressions/evaluate.js';
import { Failure, formatBrief } from '../failure.js';
import { gatherCloud } from '../geometry/vectors.js';
import { isValueCondition } from '../nodes/corners.js';
import { convectionAdvice } from '../results/peclet.js';
import { continuation, fixedPoint, march } from './iterations.js';
import { type Found, initialValues, type Job } from './job.js';
import { type Equations, freshCorrection, newton, unlessDegenerate } from './newton.js';
import { spread, System } from './system.js';
import { trustRegion } from './trust-region.js';

const tolerance = 1e-10;
/** Past this cell Peclet number, convection is the likely cause of a failure. */
const hardPeclet = 10;

const names: Record<string, string> = { newton: "Newton's method", picard: "Picard's iteration", march: 'Marching in false time', trust_region: 'The trust-region method' };

/** Solves a steady nonlinear problem, and leaves the system with factors near the solution's own. */
export function solveNonlinear(job: Job, system: System, first?: Float64Array): { values: Float64Array; summary: Found['summary'] } {
    const { problem } = job.setting;
    const { iteration, relax } = problem.solve.options as { iteration: string; relax: number };
    const equations = equationsOf(system);
    const lagged = iteration === 'picard' && new System(problem, new Assembler({ ...job.discrete, plan: job.discrete.plan.deferred ?? job.discrete.plan }, { lagged: true, guided: job.discrete.discretisations.some(one => one.lagsRemainder && !one.volume) }));
    const lagging = lagged ? { ...equationsOf(lagged), residual: equations.residual } : equations;
    let iterations = 0;
    const options = { tolerance, relax, onIteration: (): void => job.onProgress(++iterations / (iterations + 8), `Iteration ${iterations}`) };
    const done = (values: Float64Array, how: string): ReturnType<typeof solveNonlinear> => {
        if (lagging !== equations) {
            system.factor(equations.jacobian(values));
        }
        return { values, summary: { solve: `${how}, ${counted(iterations, 'iteration')}`, iterations } };
    };

    let usable: Float64Array | undefined, typical: Float64Array | undefined, reached = 0;
    for (const guess of first ? [first] : guesses(job, system)) {
        const values = iteration === 'picard' ? fixedPoint(lagging, guess, options) : iteration === 'march' ? march(equations, guess, options)
            : iteration === 'trust_region' ? trustRegion(equations, guess, options) : newton(equations, guess, { ...options, mostFactorisations: 50 });
        if (values) {
            return done(values, names[iteration]);
        }
        const correction = unlessDegenerate(() => freshCorrection(equations, equations.jacobian(guess), guess));
        if (!correction) {
            continue;
        }
        // The speeds of the last run are a better guide than those of a step that has failed.
        typical ??= job.previous ? guess : combination([1, -1], [guess, correction]);
        usable ??= guess;
        // At a kink, as in contact, a line search stalls where whole steps find the way.
        const whole = iteration === 'newton' && hasKink(problem) && fixedPoint(equations, guess, options);
        if (whole) {
            return done(whole, "Newton's method in whole steps");
        }
        const followed = iteration === 'newton' ? continuation(equations, guess, options) : { reached: 0 };
        if (followed.values) {
            return done(followed.values, "Newton's method with continuation");
        }
        // Progress that stalls means a fold. Another guess could only land on another branch.
        // From a guess that is singular but for round-off, it means nothing.
        reached = largestMagnitude(guess) > 0 && largestMagnitude(correction) > 1e8 * largestMagnitude(guess) ? 0 : followed.reached;
        if (reached > 0.02 || iteration !== 'newton') {
            break;
        }
    }
    const marched = usable && iteration === 'newton' && march(equations, usable, { ...options, relax: 1 }, 60);
    if (marched) {
        return done(marched, "Newton's method after marching in false time");
    }
    throw usable ? noConvergence(job, reached, typical) : noStart(job, equations);
}

/** Whether even a linear problem is to be iterated on. */
export function lagsRemainder({ setting: { problem }, discrete }: Job): boolean {
    return problem.solve.options.iteration === 'picard' && (discrete.plan.deferred !== undefined || discrete.discretisations.some(one => one.lagsRemainder));
}

function hasKink(problem: Problem): boolean {
    return subexpressions(relationsOf(problem).map(({ residual }) => residual))
        .some(expr => expr.kind === 'operation' && ['min', 'max', 'abs', 'less', 'atMost'].includes(expr.name) && expr.uses & Uses.field);
}

function equationsOf(system: System): Equations {
    return { system, residual: values => system.assembler.residual(steadyState(values)), jacobian: values => system.assembler.jacobian(steadyState(values)) };
}

/** Best first. The later ones serve equations that are singular or not finite at rest. */
function* guesses(job: Job, system: System): Generator<Float64Array> {
    const { previous, discrete, setting: { problem, nodes } } = job;
    if (previous) {
        yield spread(discrete, (field, orders) => previous.fields.sample({ cloud: nodes.points }, [{ kind: 'field', field, orders, timeOrder: 0 }])[0]);
    }
    yield initialValues(job, 0, 0);
    const levels = problem.fields.map((_, field) => boundaryLevel(job, field) || 1);
    const level = spread(discrete, (field, orders) => new Float64Array(nodes.count).fill(totalOrder(orders) > 0 ? 0 : levels[field]));
    yield level;
    // One linear solve, with the coefficients as they would be in a field of that size.
    const assumed = ({ field, orders }: FieldTerm): number => levels[field] / nodes.domain.size ** totalOrder(orders);
    const lagged = new Assembler(discrete, { lagged: true });
    const correction = unlessDegenerate(() => freshCorrection(equationsOf(system), lagged.jacobian(steadyState(level), undefined, assumed), level));
    yield* correction ? [combination([1, -1], [level, correction])] : [];
    // With no value given anywhere, 1 may be far too small: radiation does nothing at 1 K.
    yield combination([1000], [level]);
}

/** The mean of the values that the conditions give a field. */
function boundaryLevel({ discrete, setting: { nodes } }: Job, field: number): number {
    const given = discrete.givenAt(steadyState(new Float64Array()));
    const values = discrete.plan.groups.filter(group => group.normals && group.field === field && isValueCondition(group.relation)).flatMap(({ relation, nodes: members, normals }) => {
        const at = { cloud: gatherCloud(nodes.points, members), normals };
        return [...evaluate(compile([divide(relation.residual, linearise(relation).slopes[0])]),
            at, nodes.domain, leaf => (leaf.kind === 'field' ? 0 : given(leaf)))[0]];
    }).filter(Number.isFinite);
    return -values.reduce((total, value) => total + value, 0) / values.length;
}

function blamed(problem: Problem): SourceRange {
    return (relationsOf(problem).find(relation => !isLinear(relation)) ?? problem.solve).range;
}

/** @param typical values of about the size that the solution would have */
function noConvergence({ previous, discrete, setting, setting: { problem } }: Job, reached: number, typical?: Float64Array): Failure {
    const iteration = problem.solve.options.iteration as string;
    const changed = Object.entries(previous?.setting.problem.parameters ?? {}).filter(([name, value]) => value !== problem.parameters[name])
        .map(([name, value]) => `${name} = ${formatBrief(value)}`);
    const progress = reached < 0.01 ? ''
        : `, and continuation stalled ${Math.floor(100 * reached)}% of the way from ${changed.length > 0 ? `the solution at ${changed.join(', ')}` : 'the first guess'}`;
    const convection = typical && iteration === 'newton' && unlessDegenerate(() => convectionAdvice(setting, discrete, steadyState(typical), [...problem.fields.keys()], hardPeclet));
    const advice = convection ? `${convection} A 'sweep' up from a slower flow may help, if a steady one exists.`
        : iteration === 'newton' ? "There may be no solution. Try a better 'initial' guess, a 'sweep' from an easier case, or finer nodes."
        : "Try a smaller 'relax', or 'iteration: newton'.";
    return new Failure('solve', `${names[iteration]} did not converge${progress}. ${advice}`, blamed(problem), 'diverged');
}

function noStart(job: Job, equations: Equations): Failure {
    const { problem } = job.setting;
    const advice = `Give a first guess nearer the solution, such as 'initial ${problem.fields[0]} = …'`;
    try {
        equations.residual(initialValues(job, 0, 0));
    } catch (error) {
        return error instanceof Failure
            ? new Failure('solve', `${error.message} If the unknowns cause it: ${advice.replace('G', 'g')}.`, error.range, error.code) : noConvergence(job, 0);
    }
    return new Failure('solve', `The system is singular at every guess that was tried. ${advice}, and check that the conditions fix the solution.`,
        blamed(problem), 'singular');
}
