import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { command, scratch } from '../support.js';

const { folder, at, write, rbf } = scratch(), { RBF_PARALLEL: parallel, RBF_MPIRUN: mpirun } = process.env;
const run = (program, args, more = {}) => spawnSync(program, args, { cwd: folder, encoding: 'utf8', ...more, env: { ...process.env, ...more.env } });
const untimed = ({ stdout }) => JSON.parse(stdout, (key, value) => (key === 'seconds' ? undefined : value));

write('sweep.rbf', `param q = 1  domain interval(0..1)  unknown u  equation dxx(u) = -8 * q  on boundary: u = 0
    method rbffd(degree: 4)  method rbffd(degree: 6)  sweep q in [1, 2, 3]  report top = at(u, 0.5)  expect top < 2.5`);

test.skipIf(!parallel)('shards under GNU parallel merge into the whole sweep, in any order', () => {
    const shards = run(parallel, ['--will-cite', '-j', '2', '-q', process.execPath, command, 'solve', 'sweep.rbf', '--json', '--shard', '{}/4', ':::', '4', '2', '1', '3'], { env: { PARALLEL_HOME: folder } });
    const merged = run(process.execPath, [command, 'merge', '-'], { input: shards.stdout }), whole = rbf('solve', 'sweep.rbf', '--json');
    expect(untimed(merged).runs.map(({ reports }) => Number(reports.top.toFixed(8)))).toEqual([1, 2, 3, 1, 2, 3]);
    expect(untimed(merged)).toEqual(untimed(whole));
    expect([merged.status, whole.status]).toEqual([1, 1]);
});

test('shares that are not one whole sweep are refused', () => {
    const share = (name, ...flags) => write(name, rbf('solve', 'sweep.rbf', '--json', ...flags).stdout);
    write('cut', rbf('merge', share('one', '--shard', '1/2')).stdout.slice(0, 40));
    share('other', '--shard', '2/2', '--nodes', 'grid(points: 21)');
    write('plain', '{ "format": 1, "diagnostics": [], "runs": [] }');
    for (const [files, message] of [['one', /missing: 2\./], ['one one', /1 of 2 is given twice/], ['one other', /different sweeps/], ['one cut', /no whole JSON in 'cut'/], ['plain', /--shard/], ['none', /no such file/]]) {
        expect(rbf('merge', ...files.split(' '))).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    }
});

const plate = (linear, left = 'u = f') => write(`${linear}.rbf`, `let f = sin(3*x) * cos(2*y)  domain rectangle(0..1, 0..1)  unknown u  exact u = f  equation laplace(u) - u^3 = laplace(f) - f^3
    on left: ${left}  on rest: u = f  nodes scattered(count: 900)  method rbffd(degree: 4)  report middle = at(u, (0.5, 0.5))  solve steady(linear: ${linear})`);
// Open MPI asks for these as root, and where there are fewer cores than ranks.
const permissions = { OMPI_ALLOW_RUN_AS_ROOT: '1', OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1', OMPI_MCA_rmaps_base_oversubscribe: '1' };
const byPetsc = (launcher, env = {}, left = undefined) => run(process.execPath, [command, 'solve', plate('petsc', left), '--json', '--launcher', launcher], { env: { ...permissions, ...env } });

test.skipIf(!mpirun).each([['mumps', '', 'dn(u) = dn(f)'], ['bcgs with hypre', '-pc_type hypre', 'u = f']])('PETSc on two ranks agrees with the LU by %s, and leaves nothing behind', async (method, PETSC_OPTIONS, left) => {
    mkdirSync(at(method));
    const [[found], [own]] = [byPetsc(`"${mpirun}" -n 2`, { PETSC_OPTIONS, TMPDIR: at(method) }, left), rbf('solve', plate('lu', left), '--json')].map(result => untimed(result).runs);
    expect(found.solve).toContain(`PETSc, ${method} on 2 ranks`);
    expect(found.reports.middle).toBeCloseTo(own.reports.middle, 10);
    expect(found.errors.u.max).toBeLessThan(1e-4);
    await expect.poll(() => readdirSync(at(method)).filter(name => name.startsWith('rbf-')), { timeout: 10_000 }).toEqual([]);
});

test.skipIf(!mpirun)('a launcher that fails is quoted', () => {
    expect(byPetsc('./no-launcher -n 2')).toMatchObject({ status: 3, stderr: expect.stringMatching(/petsc\.rbf:2:\d+: error: PETSc stopped under '\.\/no-launcher -n 2': .*no-launcher/) });
});

test('without PETSc the message says what to install', () => {
    expect(byPetsc('./absent/python3')).toMatchObject({ status: 3, stderr: expect.stringContaining('apt install python3-petsc4py') });
});
