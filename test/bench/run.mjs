// Times the command against its targets. It fails if one is missed. Arguments name the groups to run.
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from '../../scripts/build.mjs';
import { installPython } from '../../scripts/python.mjs';
import { root } from '../../scripts/run.mjs';
import { trials } from './defaults.mjs';

/** The middle one of three runs, by time. */
function median(measure) {
    return [measure(), measure(), measure()].sort((a, b) => a.seconds - b.seconds)[1];
}

function finished(program, args, env) {
    const result = spawnSync(program, args, { cwd: root, env, encoding: 'utf8' });
    if (result.status !== 0) {
        throw new Error(`${args.join(' ')} failed:\n${result.stderr}${result.stdout}`);
    }
    return result;
}

/** The whole process is timed, start-up included. */
function ours(file, ...flags) {
    const start = performance.now();
    const { stdout, stderr } = finished(process.execPath, ['--require', './test/bench/peak-memory.cjs', 'dist/rbf.cjs', 'solve', file, '--json', ...flags]);
    const { nodes, errors, seconds: { weights, solve } } = JSON.parse(stdout).runs.at(-1);
    return { seconds: (performance.now() - start) / 1000, megabytes: Number(/peak kilobytes (\d+)/.exec(stderr)[1]) / 1024, weights, solve,
        nodes, error: Object.values(errors ?? {})[0]?.max };
}

/** One thread, like ours, and with OpenBLAS free to pick its fastest kernels. */
function peer(python, nodes) {
    const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1', OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
    return { ...JSON.parse(finished(python, ['test/bench/peer.py', String(nodes)], env).stdout), nodes };
}

function show(name, { nodes, seconds, megabytes, error }, limits) {
    const met = !limits || (seconds <= limits.seconds && megabytes <= limits.megabytes);
    const verdict = limits ? `${met ? 'within' : 'MISSES'} ${limits.seconds.toFixed(1)} s, ${limits.megabytes} MB` : '';
    console.log(`${name.padEnd(26)}${[nodes, seconds.toFixed(2), megabytes.toFixed(0), error?.toExponential(1) ?? ''].map(cell => String(cell).padStart(9)).join('')}  ${verdict}`);
    process.exitCode ||= met ? 0 : 1;
}

const onGrid = (points, method) => ['--nodes', `grid(points: ${points})`, '--method', method];

const groups = {
    examples() {
        const python = installPython({ scipy: 'python3-scipy' }), baseline = median(() => peer(python, 100_000));
        show('disc-poisson, SciPy', baseline);
        show('disc-poisson', median(() => ours('examples/disc-poisson.rbf', '--set', 'n=100000')), { seconds: baseline.seconds, megabytes: 800 });
        show('heated-plate', median(() => ours('examples/heated-plate.rbf')), { seconds: 1, megabytes: 800 });
        for (const name of ['bratu', 'l-membrane', 'clamped-plate', 'kirsch', 'drum', 'burgers', 'hollow-cube']) {
            show(name, median(() => ours(`examples/${name}.rbf`)), { seconds: 15, megabytes: 2000 });
        }
    },
    flat() {
        for (const shape of [0, 0.001]) {
            const flags = ['--nodes', 'scattered(count: 10340)', '--method', `rbffd(kernel: gaussian(${shape}), degree: none, stencil: 28)`];
            show(`28 Gaussians, ε = ${shape}`, median(() => {
                // Only the weights are timed. The nodes inside the disc, each with a stencil of its own, number over 10,000.
                const run = ours('examples/disc-poisson.rbf', ...flags);
                return { ...run, seconds: run.weights };
            }), { seconds: 3, megabytes: 800 });
        }
    },
    integrated() {
        for (const [method, points, seconds] of [...['line', 'local', 'compact', 'high', 'combined'].map(name => [name, 201, 10]), ['global', 41, 30]]) {
            show(`irbf_${method}`, median(() => ours('test/bench/square.rbf', ...onGrid(points, `irbf_${method}`))), { seconds, megabytes: 2000 });
        }
        for (const stencil of [9, 13, 25]) {
            show(`irbf_biharmonic, ${stencil}`, median(() => ours('test/bench/plate.rbf', ...onGrid(201, `irbf_biharmonic(stencil: ${stencil})`))), { seconds: 10, megabytes: 2000 });
        }
    },
    adi() {
        let perNode;
        for (const points of [251, 501, 1001]) {
            // The difference of two runs leaves out all that is done once.
            const more = Math.round(1e7 / points ** 2), run = median(() => {
                const [short, long] = [2, 2 + more].map(steps => ours('test/bench/heat.rbf', '--set', `steps=${steps}`, ...onGrid(points, 'irbf_element(compact: true)')));
                return { ...long, seconds: (long.solve - short.solve) / more };
            });
            perNode ??= run.seconds / run.nodes;
            show('one ADI step', run, { seconds: 1.5 * perNode * run.nodes, megabytes: 1000 });
        }
    },
    multiscale() {
        for (const points of [101, 201]) {
            ['multiscale', 'irbf_element(form: volume)'].forEach(method => show(method, median(() => ours('test/bench/rough.rbf', ...onGrid(points, method)))));
        }
    },
    flows() {
        for (const [name, seconds] of Object.entries({ cavity: 60, convection: 30, cylinder: 60, 'rising-bubble': 180, 'vortex-shedding': 0 })) {
            show(name, ours(`examples/${name}.rbf`), seconds && { seconds, megabytes: 3000 });
        }
    },
    degrees() {
        const trial = path.join(root, 'out', 'trial.rbf');
        mkdirSync(path.dirname(trial), { recursive: true });
        for (const { degree, problems } of trials) {
            problems.forEach((text, i) => {
                writeFileSync(trial, text);
                show(`${['smooth', 'singular'][i]}, degree ${degree}`, median(() => ours(trial)));
            });
        }
    },
};

const asked = process.argv.slice(2);
if (asked.some(name => !Object.hasOwn(groups, name))) {
    throw new Error(`The groups are ${Object.keys(groups).join(', ')}.`);
}
await build();
console.log(`${''.padEnd(26)}${['nodes', 'seconds', 'MB', 'error'].map(cell => cell.padStart(9)).join('')}`);
(asked.length > 0 ? asked : Object.keys(groups)).forEach(name => groups[name]());
