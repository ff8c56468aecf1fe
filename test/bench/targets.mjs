// The groups that set us beside our peers, and beside ourselves at a tenth of the size.
import path from 'node:path';
import { root } from '../../scripts/run.mjs';
import { finished, freefem, judge, medians, ours, scipy, show } from './measure.mjs';

const disc = (nodes, ...flags) => () => ours('examples/disc-poisson.rbf', '--set', `n=${nodes}`, ...flags);
const node = (...args) => () => finished(process.execPath, args);

/** The first size at which a peer is accurate enough. */
function coarsest(sizes, suffices) {
    const size = sizes.find(suffices);
    if (size === undefined) {
        throw new Error('The peer is not so accurate on any of its meshes.');
    }
    return size;
}

function growth(name, small, large, most, megabytes) {
    const runs = medians(small, large);
    runs.forEach(run => show(name, run));
    judge('times as long at ten times the nodes', runs[1].seconds / runs[0].seconds, { most });
    judge('MB', runs[1].megabytes, { most: megabytes });
}

/** The published values, and the meshes to try. */
const flows = {
    cavity: { truth: { vortex: -0.1189366, slowest: -0.3885698 }, sizes: [32, 36, 40, 44, 48, 56, 64] },
    cylinder: { truth: { drag: 5.57953523, lift: 0.01061895, drop: 0.11752017 }, sizes: [10, 12, 14, 16, 20, 24] },
};

export const targets = {
    reference() {
        const [peer, own, alone] = medians(() => scipy(100_000), disc(100_000), disc(100_000, '--threads', '1'));
        Object.entries({ 'disc-poisson, SciPy': peer, 'disc-poisson': own, 'disc-poisson, one thread': alone }).forEach(([name, run]) => show(name, run));
        judge('times as fast as SciPy', peer.seconds / own.seconds, { least: 4 });
        judge('MB', own.megabytes, { most: 300 });
    },
    accurate() {
        const edges = coarsest([110, 120, 125, 130, 140, 160], size => freefem('poisson.edp', size).error <= 1e-8);
        const [peer, own] = medians(() => freefem('poisson.edp', edges), () => {
            const run = ours('test/bench/high-degree.rbf');
            return { ...run, seconds: run.phases.total };
        });
        show('to 1e-8, FreeFEM P4', peer);
        show('to 1e-8, degree 8', own);
        judge('times as fast as FreeFEM, start-up aside', peer.seconds / own.seconds, { least: 2 });
    },
    million() {
        growth('disc-poisson', disc(100_000), disc(1_000_000), 12.5, 1500);
    },
    solid() {
        growth('3D with a flux', ...[20_000, 200_000].map(nodes => () => ours('test/bench/solid.rbf', '--set', `n=${nodes}`)), 15, 3000);
    },
    async weights() {
        const program = path.join(root, 'out', 'weights.cjs');
        (await import('esbuild')).buildSync({ absWorkingDir: root, entryPoints: ['test/bench/weights.ts'], outfile: program, bundle: true, platform: 'node' });
        const [peer, one, two] = medians(() => {
            const { stencils, weighing } = scipy(100_000);
            return { nodes: stencils, seconds: weighing };
        }, ...['1', '2'].map(threads => () => JSON.parse(node(program, '100000', threads)().stdout)));
        Object.entries({ 'weights, NumPy': peer, 'weights, one thread': one, 'weights, two threads': two }).forEach(([name, run]) => show(name, run));
        judge('times as fast as NumPy', peer.seconds / peer.nodes / (one.seconds / one.nodes), { least: 4 });
        judge('times as fast on two threads', one.seconds / two.seconds, { least: 1.7 });
    },
    elements() {
        for (const [name, { truth, sizes }] of Object.entries(flows)) {
            const misses = ({ reports }) => Object.entries(truth).map(([report, value]) => Math.abs(reports[report] / value - 1));
            const [own] = medians(() => ours(`examples/${name}.rbf`));
            const size = coarsest(sizes, one => misses(freefem(`${name}.edp`, one)).every((miss, k) => miss <= misses(own)[k])), [peer] = medians(() => freefem(`${name}.edp`, size));
            show(`${name}, FreeFEM`, { ...peer, error: Math.max(...misses(peer)) });
            show(name, { ...own, error: Math.max(...misses(own)) });
            judge('times as fast as FreeFEM, with no report less accurate there', peer.seconds / own.seconds, { least: 1 });
        }
    },
    startup() {
        const [bare, check, solve] = medians(node('-e', '0'), ...['check', 'solve'].map(command => node('dist/rbf.cjs', command, 'examples/heated-plate.rbf')));
        Object.entries({ 'bare Node': bare, 'rbf check': check, 'rbf solve, heated-plate': solve }).forEach(([name, run]) => show(name, run));
        judge('times bare Node, to check', check.seconds / bare.seconds, { most: 8 });
        judge('times bare Node, to solve', solve.seconds / bare.seconds, { most: 15 });
    },
};
