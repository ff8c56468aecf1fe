import { expect } from 'vitest';
import { differentiate, field } from '../../language/index.js';
import { runStudy } from '../../solver/drivers/study.js';
import { compile } from '../../solver/expressions/compile.js';
import { evaluatePlainly } from '../../solver/expressions/evaluate.js';
import { cloudOf } from '../../solver/geometry/vectors.js';
import { example } from '../support.js';
import { figure, listed, near } from './figures.js';
import { relative, runsOn } from './integrated.js';

const [line, fast, plane] = ['line', 'fast', 'plane'].map(name => `an-vo-multiscale-2013/${name}`);
const cosines = text => text.replace(/domain [^]*on boundary: u = 0/, 'domain rectangle(0..1, 0..1)  unknown u  let g(s) = cos(pi * s)  equation laplace(u) = laplace(g(x) * g(y))  on boundary: u = g(x) * g(y)');

/** The paper's norm: even test points, read through the elements. */
function sampledErrors(name, N, n) {
    const text = `${example(`papers/${name}`).replace(/^(expect|report) .*/gm, '')} exact u = f  solve steady(estimate: false)`, count = name === fast ? 100_001 : 10_001;
    const { solution: { fields, setting: { problem } } } = runStudy(text, { name: 'test', overrides: { parameters: { N, n } } });
    const at = { cloud: cloudOf(Array.from({ length: count }, (_, k) => [k / (count - 1), 0, 0])) }, [exact] = problem.exact.map(({ value }) => value);
    const truths = evaluatePlainly(compile([exact, differentiate(exact, 'x')]), at, () => 0), norm = values => Math.sqrt(values.reduce((total, value) => total + value * value, 0));
    return fields.sample(at, [field(0), field(0, [1, 0, 0])]).map((values, k) => norm(values.map((value, i) => value - truths[k][i])) / norm(truths[k]));
}

const onLine = (table, name, N, n, published, needs) => figure(`Table ${table}: the errors of u and u′, for N = ${N} and n = ${n}`, listed(published, 3), () =>
    listed(near(sampledErrors(name, N, n), published, 0.02), 3), needs);

const inPlane = (label, N, n, published, wanted, changes, needs) => figure(`${label}: the error for N = ${N} and n = ${n}`, listed([published], 3), () =>
    listed(near([relative(runsOn(plane, [n], { N, ...changes })[0])], [wanted], 0.05), 3), needs);

const cycles = (label, published, N, n, more, changes, needs) => figure(`Section 6.2: the cycles to 1e-8${label}, for N = ${N} and n = ${n}`, `${published}`, () => {
    const count = Number(/multiscale, ([\d,]+)/.exec(runsOn(plane, [n], { N, method: `multiscale(coarse: N, beta: 15, tolerance: 1e-8, ${more})`, ...changes })[0].solve)[1].replace(',', ''));
    expect(count).toBeLessThan(1.3 * Number(published.match(/\d+/g).at(-1)));
    return `${count}`;
}, needs);

export const figures = [
    ...[[21, [4.10e-3, 1.16e-1]], [41, [3.60e-4, 2.44e-2]], [101, [8.63e-6, 9.90e-4]], [181, [8.53e-7, 1.39e-4]]].map(([n, published]) => onLine(1, line, 11, n, published)),
    ...[[31, [3.52e-4, 5.97e-3]], [51, [3.93e-6, 7.79e-4]]].map(([N, published]) => onLine(2, line, N, 27, published)),
    ...[[41, [2.19e-3, 2.45e-2]], [101, [5.11e-5, 9.69e-4]]].map(([n, published]) => onLine(3, fast, 51, n, published, 'long')),
    inPlane('Table 5', 5, 11, 1.73e-5, 4.49e-5, { edit: cosines }),
    inPlane('Table 5', 37, 11, 2.63e-9, 5.85e-7, { edit: cosines }, 'long'),
    inPlane('Table 6', 5, 11, 5.01e-5, 1.00e-4),
    inPlane('Table 7', 11, 21, 9.83e-4, 3.34e-4, { eps: 0.01 }, 'long'),
    inPlane('Table 7', 11, 71, 5.73e-6, 5.96e-6, { eps: 0.01 }, 'long'),
    cycles('', 'about 330', 5, 61, 'cycle: plain', {}, 'long'),
    cycles(' with GMRES', 'about 330, without', 5, 61, 'cycle: gmres', {}, 'long'),
    cycles('', 'about 42', 25, 11, 'cycle: plain', {}, 'long'),
    cycles(" on Poisson's equation, with four sweeps", 'about 20; 25 by a separate program', 33, 11, 'cycle: plain, sweeps: 4', { edit: cosines }, 'long'),
    cycles('', '53, by a separate program', 5, 11, 'cycle: plain'),
    cycles(' by the smoother alone', '1963, by that program', 5, 11, 'cycle: smoother', {}, 'long'),
];
