// Times the command against its targets. It fails if one is missed. Arguments name the groups to run.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from '../../scripts/build.mjs';
import { root } from '../../scripts/run.mjs';
import { trials } from './defaults.mjs';
import { keystroke } from './keystroke.mjs';
import { median, ours, show, showHeadings, showPace } from './measure.mjs';
import { panel } from './panel.mjs';
import { targets } from './targets.mjs';

const onGrid = (points, method) => ['--nodes', `grid(points: ${points})`, '--method', method];

const groups = {
    ...targets,
    keystroke,
    panel,
    examples() {
        show('heated-plate', median(() => ours('examples/heated-plate.rbf')), { seconds: 1, megabytes: 800 });
        for (const name of ['bratu', 'l-membrane', 'clamped-plate', 'kirsch', 'drum', 'burgers', 'hollow-cube', 'motz']) {
            show(name, median(() => ours(`examples/${name}.rbf`)), { seconds: 15, megabytes: 2000 });
        }
    },
    flat() {
        for (const shape of [0, 0.001]) {
            const flags = ['--nodes', 'scattered(count: 10340)', '--method', `rbffd(kernel: gaussian(${shape}), degree: none, stencil: 28)`];
            show(`28 Gaussians, ε = ${shape}`, median(() => {
                // Only the weights are timed. The nodes inside the disc, each with a stencil of its own, number over 10,000.
                const run = ours('examples/disc-poisson.rbf', ...flags);
                return { ...run, seconds: run.phases.weights };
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
                return { ...long, seconds: (long.phases.solve - short.phases.solve) / more };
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
        for (const [name, seconds] of Object.entries({ convection: 30, 'rising-bubble': 180, 'vortex-shedding': 0 })) {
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
showHeadings();
for (const name of asked.length > 0 ? asked : Object.keys(groups)) {
    await showPace();
    await groups[name]();
}
await showPace();
