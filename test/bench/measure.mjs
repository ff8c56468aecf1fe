// Runs our command and its peers, and prints what they take.
import { execFile, spawnSync } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { installProgram, installPython } from '../../scripts/python.mjs';
import { root } from '../../scripts/run.mjs';

/** Node reads extra certificates at every start, which can take ten times as long as all the rest of it. */
const plain = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Each one's middle run of three, by time. They take turns, so that a busy spell of the machine falls on them alike. */
export function medians(...measures) {
    const rounds = Array.from({ length: Number(process.env.RBF_BENCH_RUNS ?? 3) }, () => measures.map(measure => measure()));
    return measures.map((_, k) => rounds.map(round => round[k]).sort((a, b) => a.seconds - b.seconds)[rounds.length >> 1]);
}

export function median(measure) {
    return medians(measure)[0];
}

/** With the seconds of the whole process. */
export function finished(program, args, options = {}) {
    const start = performance.now(), result = spawnSync(program, args, { cwd: root, encoding: 'utf8', env: plain, ...options });
    if (result.status !== 0) {
        throw new Error(`${args.join(' ')} failed:\n${result.error ?? result.stderr}${result.stdout}`);
    }
    return { ...result, seconds: (performance.now() - start) / 1000 };
}

/** The whole process is timed, start-up included. */
export function ours(file, ...flags) {
    const { stdout, stderr, seconds } = finished(process.execPath, ['--require', './test/bench/peak-memory.cjs', 'dist/rbf.cjs', 'solve', file, '--json', ...flags]);
    const { runs } = JSON.parse(stdout), { nodes, errors, reports } = runs.at(-1), [kilobytes, processor] = /peak kilobytes (\d+), processor seconds (\S+)/.exec(stderr).slice(1).map(Number);
    const phases = Object.fromEntries(['nodes', 'weights', 'solve', 'total'].map(phase => [phase, runs.reduce((total, run) => total + run.seconds[phase], 0)]));
    return { seconds, processor, megabytes: kilobytes / 1024, phases, nodes, reports, error: Object.values(errors ?? {})[0]?.max };
}

/** The peers have one thread, and OpenBLAS is free to pick its fastest kernels. */
function peer(program, args) {
    const env = { FF_LOADPATH: '/usr/lib/freefem++', ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1', OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
    const { stdout, seconds } = finished(program, args, { cwd: path.join(root, 'test', 'bench', 'peers'), env });
    return { seconds, ...JSON.parse(/^\{.*/m.exec(stdout)[0]) };
}

export function scipy(nodes) {
    return { nodes, ...peer(installPython({ scipy: 'python3-scipy' }), ['poisson.py', String(nodes)]) };
}

export function freefem(script, size) {
    return peer(installProgram('FreeFem++', 'freefem++', 'libfreefem++', 'libopenblas0-serial'), ['-nw', '-v', '0', script, String(size)]);
}

const line = (name, cells, note = '') => console.log(`${name.padEnd(34)}${cells.map(cell => String(cell ?? '').padStart(9)).join('')}  ${note}`.trimEnd());

/** A shared machine can change its pace twofold within minutes, and its two cores may be halves of one. So figures are quoted with these. */
export async function showPace() {
    const program = path.join(root, 'out', 'pace.cjs');
    (await import('esbuild')).buildSync({ absWorkingDir: root, entryPoints: ['test/bench/pace.ts'], outfile: program, bundle: true, platform: 'node' });
    const pace = async () => (await promisify(execFile)(process.execPath, [program], { env: plain })).stdout.trim();
    console.log(`    pace: ${await pace()} GFLOP/s alone, and ${(await Promise.all([pace(), pace()])).join(' and ')} side by side`);
}

export function showHeadings() {
    line('', ['nodes', 'seconds', 'CPU', 'placing', 'weights', 'solve', 'MB', 'error']);
}

export function show(name, { nodes, seconds, processor, phases = {}, megabytes, error }, limits) {
    const met = !limits || (seconds <= limits.seconds && megabytes <= limits.megabytes), times = [seconds, processor, phases.nodes, phases.weights, phases.solve];
    line(name, [nodes, ...times.map(time => time?.toFixed(2)), megabytes?.toFixed(0), error?.toExponential(1)], limits ? `${met ? 'within' : 'MISSES'} ${limits.seconds.toFixed(1)} s, ${limits.megabytes} MB` : '');
    process.exitCode ||= met ? 0 : 1;
}

/** @param {{ least?: number, most?: number }} target */
export function judge(what, figure, { least = -Infinity, most = Infinity }) {
    const met = figure >= least && figure <= most;
    console.log(`    ${met ? 'meets ' : 'MISSES'} ${what}: ${Number(figure.toPrecision(3))}, for at ${most < Infinity ? `most ${most}` : `least ${least}`}`);
    process.exitCode ||= met ? 0 : 1;
}
