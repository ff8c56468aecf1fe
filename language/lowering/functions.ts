import { apply, dot, multiply, norm, sum } from '../algebra/arithmetic.js';
import { differentiate, substitute } from '../algebra/differentiate.js';
import { axisNames, constant, dirac, field, fieldTerms, inside, subexpressions, Uses, type Expr } from '../algebra/expression.js';
import type { OperationName } from '../algebra/operations.js';
import { numberOf } from '../algebra/tables.js';
import { partialDerivatives } from '../catalogue/functions.js';
import { isName } from '../syntax/generated/ast.js';
import { quotedList } from '../wording.js';
import type { Arguments } from './arguments.js';
import { alongAxis, antisymmetric, curlOfScalar, divergenceByRows, divergenceOf, gradient, laplacian, normalDerivative } from './calculus.js';
import { spaceOf } from './coordinates.js';
import { curvatureOf, smoothedStep } from './level-sets.js';
import { requireAxis } from './names.js';
import { allowOnly } from './requirements.js';
import { lowerShape } from './shapes.js';
import { requireSolve } from './solve.js';
import { describe, entriesOf, isMatrix, isScalar, isVector, mapEntries, sameSize, sizesOf, transpose, vectorOf, zipEntries, type Tensor, type Value } from './values.js';

function twoVectors(args: Arguments): Expr[][] {
    const [v, w] = args.context.each([args.node(0), args.node(1)], (_, index) => args.vector(index));
    return v.length === w.length ? [v, w] : args.fail(1, `must have ${v.length} components like the first, but has ${w.length}.`);
}

function inTime({ context, call }: Arguments, derived: Tensor): Tensor {
    requireSolve(context, 'transient', call, 'a derivative in time');
    return fieldTerms(entriesOf(derived)).every(term => term.timeOrder <= 2) ? derived
        : context.fail(call, 'Derivatives in time go up to the second. Make a lower one an unknown of its own.', 'argument');
}

function caputo(args: Arguments): Tensor {
    const order = args.number(1);
    return inTime(args, mapEntries(args.tensor(0), entry => (isSumOfTerms(entry)
        ? substitute(entry, leaf => (leaf.kind === 'field' ? field(leaf.field, leaf.orders, order) : undefined))
        : args.fail(0, 'must be an unknown, or a derivative of one in space.'))));
}

/** Whether a linear operator in time can be applied term by term. */
function isSumOfTerms(expr: Expr): boolean {
    return subexpressions([expr]).every(part => (part.kind === 'field' ? part.timeOrder === 0
        : part.kind === 'divergence' || (part.kind === 'operation' && ['add', 'subtract'].includes(part.name))));
}

function derivative(args: Arguments, along: readonly string[]): Tensor {
    const { context } = args;
    return along.reduce((value: Tensor, name) => {
        if (name === 't') {
            return inTime(args, mapEntries(value, entry => differentiate(entry, 't')));
        }
        const axis = requireAxis(context, name, args.call);
        return mapEntries(value, entry => alongAxis(entry, axis, context.dimension));
    }, args.tensor(0));
}

const identity = (size: number): Tensor =>
    vectorOf(Array.from({ length: size }, (_, i) => vectorOf(Array.from({ length: size }, (_, j) => constant(Number(i === j))))));

/** The functions that are more than one scalar operation of the same name. */
const compound: Record<string, (args: Arguments, dimension: number) => Value> = {
    caputo,
    heaviside: args => smoothedStep(args.scalar(0), 0),
    delta: args => smoothedStep(args.scalar(0), 1),
    curvature: args => curvatureOf(args.scalar(0), spaceOf(args.context)),
    table: args => apply('tabulated', constant(numberOf(args.context.read(args.node(0), files => files.table(args.text(0))))), constant(0), args.scalar(1)),
    dirac: args => {
        const point = args.location(0);
        allowOnly(args.context, point, Uses.time, args.node(0), args.what(0));
        return dirac(point);
    },
    ln: args => apply('log', args.scalar(0)),
    inside: args => ({ kind: 'test', test: inside(lowerShape(args.context, args.node(0), args.locals)) }),
    if: args => {
        const [test, a, b] = args.context.each([0, 1, 2].map(index => args.node(index)), (_, index) => (index === 0 ? args.test(0) : args.tensor(index)));
        return sameSize(a, b) ? zipEntries(a, b, (first, second) => apply('if', test as Expr, first, second))
            : args.fail(2, `must be ${describe(a)} like the other branch, but is ${describe(b)}.`);
    },
    dot: args => {
        const [v, w] = twoVectors(args);
        return dot(v, w);
    },
    cross: args => {
        const [v, w] = twoVectors(args);
        return v.length === 2 || v.length === 3 ? antisymmetric(v.length, (i, j) => multiply(v[i], w[j])) : args.fail(0, 'must have 2 or 3 components.');
    },
    norm: args => norm(entriesOf(args.tensor(0))),
    transpose: args => vectorOf(transpose(args.matrix(0)).map(vectorOf)),
    trace: args => {
        const matrix = args.matrix(0);
        return matrix.length === matrix[0].length ? sum(matrix.map((row, i) => row[i])) : args.fail(0, `must be square, but is ${describe(matrix)}.`);
    },
    identity: ({ context }, dimension) => identity(spaceOf(context).radius ? 3 : dimension),
    d: args => {
        const along = args.node(1);
        const coordinates: string[] = [...axisNames, 't'];
        return isName(along) && coordinates.includes(along.name) ? derivative(args, new Array<string>(args.number(2)).fill(along.name))
            : args.fail(1, `must be ${quotedList(coordinates)}.`);
    },
    grad: args => gradient(args.tensor(0), spaceOf(args.context)),
    laplace: args => laplacian(args.tensor(0), spaceOf(args.context)),
    dn: (args, dimension) => normalDerivative(args.tensor(0), dimension),
    div: (args, dimension) => {
        const value = args.tensor(0), space = spaceOf(args.context);
        if (space.radius && isMatrix(value)) {
            return sizesOf(value).join() === '3,3' ? divergenceByRows(value, space)
                : args.fail(0, "must be 3 by 3 in axisymmetric coordinates, with the hoop component last, as 'grad' of a vector and 'identity()' are.");
        }
        if ((sizesOf(value).at(-1) ?? 1) !== dimension || sizesOf(value).length > 2) {
            return args.fail(0, `must be a vector of ${dimension} or a matrix, but is ${describe(value)}.${isScalar(value) ? ' For a scalar, write div(grad(…)) or laplace(…).' : ''}`);
        }
        return isMatrix(value) ? divergenceByRows(value, space) : divergenceOf(entriesOf(value), space);
    },
    curl: (args, dimension) => {
        const value = args.tensor(0);
        if (dimension === 2 && isScalar(value)) {
            return curlOfScalar(value, spaceOf(args.context));
        }
        return dimension > 1 && isVector(value) && value.length === dimension ? antisymmetric(dimension, (i, j) => alongAxis(value[j], i, dimension))
            : args.fail(0, dimension === 1 ? 'needs two or three dimensions.' : `must be a vector of ${dimension}, but is ${describe(value)}.`);
    },
};

export function lowerFunction(args: Arguments): Value {
    const { name, variadic } = args.entry;
    if (Object.hasOwn(compound, name)) {
        return compound[name](args, args.context.dimension);
    }
    if (partialDerivatives.includes(name)) {
        return derivative(args, [...name.slice(1)]);
    }
    const operands = args.context.each(args.nodes.map((_, index) => args.node(index)), (_, index) => args.scalar(index));
    return variadic ? operands.reduce((a, b) => apply(name as OperationName, a, b)) : apply(name as OperationName, ...operands);
}
