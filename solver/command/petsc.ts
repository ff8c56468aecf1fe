import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { counted } from '../../language/index.js';
import type { Factors } from '../algebra/linear-solver.js';
import type { Fault } from '../algebra/machine.js';
import { type Pattern, rowCount } from '../algebra/sparse.js';
import { petscProgram } from './petsc-program.js';

/**
 * Runs the ranks. The solver never returns to its event loop while it waits, so their end is told in a file. When the solver
 * ends or is cancelled, its pipe closes, and they are stopped and the folder removed.
 */
const keeper = `folder=$1; shift; exec 3<&0
"$@" </dev/null >"$folder/log" 2>&1 3<&- & job=$!
(read -r line <&3; [ -e "$folder/ended" ] || kill $job; rm -rf "$folder") &
wait $job; : >"$folder/ended"`;

const installing = "'linear: petsc' needs Python with petsc4py, and MPI for more than one rank. On Debian or Ubuntu: 'apt install python3-petsc4py openmpi-bin'; "
    + "with conda: 'conda install -c conda-forge petsc4py'";

interface Answer {
    ranks?: number;
    method?: string;
    failure?: string;
}

/** Split at spaces, except within quotes. No shell reads them. */
function wordsOf(command: string): string[] {
    return (command.match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g) ?? []).map(word => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** Debian's petsc4py is found through PETSC_DIR, or through a link that only the headers' package makes. */
function environments(): NodeJS.ProcessEnv[] {
    const within = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder).sort().reverse().map(name => path.join(folder, name)) : []);
    const builds = process.env.PETSC_DIR ? [] : within('/usr/lib/petscdir').flatMap(within).filter(folder => folder.endsWith('-real'));
    return [process.env, ...builds.map(PETSC_DIR => ({ ...process.env, PETSC_DIR }))];
}

/** PETSc's ranks, which stay for as long as one study and hold one matrix at a time. */
export class Petsc {
    private running?: { child: ChildProcess; folder: string; requests: number };
    private holder?: Factors;

    /** @param launcher starts the ranks, as `mpirun -n 4` does, and may end with the Python to run. It comes from the user, never from a problem. */
    constructor(private readonly launcher = '') {}

    factorsFor({ rowStart, columns }: Pattern, fault: Fault): Factors {
        let scaled = new Float64Array();
        const send = (): void => {
            const { ranks = 1, method } = this.ask({ size: rowCount({ rowStart, columns }) }, { starts: rowStart, columns, values: scaled }, fault);
            factors.report = `PETSc, ${method} on ${counted(ranks, 'rank')}`;
            this.holder = factors;
        };
        const factors: Factors = {
            dearness: 0,
            factor(values, rowScales, columnScales) {
                scaled = new Float64Array(values.length);
                rowScales.forEach((scale, row) => {
                    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
                        scaled[at] = values[at] * scale * columnScales[columns[at]];
                    }
                });
                send();
            },
            solve: vector => {
                if (this.holder !== factors) {
                    send();
                }
                const { failure } = this.ask({}, { right: vector }, fault);
                if (failure) {
                    throw fault(`${factors.report}, failed with ${failure}. The system may be singular, the memory too little, or PETSC_OPTIONS unsuited to it.`);
                }
                new Uint8Array(vector.buffer, vector.byteOffset, vector.byteLength).set(readFileSync(path.join(this.running?.folder as string, 'solution')));
            },
        };
        return factors;
    }

    close(): void {
        this.running?.child.stdin?.destroy();
        this.running = this.holder = undefined;
    }

    private start(fault: Fault): NonNullable<Petsc['running']> {
        const words = wordsOf(this.launcher), pythons = /python[\d.]*$/.test(words.at(-1) ?? '') ? words.splice(-1) : ['python3', '/usr/bin/python3'];
        // Isolated from the current folder, where a problem may have come with modules of its own.
        const found = pythons.flatMap(python => environments().map(env => ({ python, env }))).find(({ python, env }) =>
            process.platform !== 'win32' && spawnSync(python, ['-c', 'import sys; sys.path[:] = filter(None, sys.path); import numpy, petsc4py'], { env }).status === 0);
        if (!found) {
            throw fault(`${installing}${process.platform === 'win32' ? '. On Windows, run it all within WSL' : ''}. Or leave 'linear' out.`);
        }
        const folder = mkdtempSync(path.join(os.tmpdir(), 'rbf-petsc-')), program = path.join(folder, 'ranks.py');
        writeFileSync(program, petscProgram);
        // In a group of their own, or Ctrl+C would end the keeper before it has cleared up.
        const child = spawn('/bin/sh', ['-c', keeper, 'sh', folder, ...words, found.python, program, folder], { env: found.env, detached: true, stdio: ['pipe', 'ignore', 'ignore'] });
        child.on('error', () => undefined).unref();
        if (child.pid === undefined) {
            throw fault('PETSc could not be started.');
        }
        (child.stdin as Socket).on('error', () => undefined).unref();
        return { child, folder, requests: 0 };
    }

    private ask(request: object, arrays: Record<string, Int32Array | Float64Array>, fault: Fault): Answer {
        const running = this.running ??= this.start(fault), number = running.requests++, at = (name: string): string => path.join(running.folder, name);
        Object.entries(arrays).forEach(([name, array]) => writeFileSync(at(name), array));
        writeFileSync(at('draft'), JSON.stringify(request));
        renameSync(at('draft'), at(`request-${number}.json`));
        for (const pause = new Int32Array(new SharedArrayBuffer(4)); !existsSync(at(`answer-${number}.json`)); Atomics.wait(pause, 0, 0, 2)) {
            if (existsSync(at('ended')) || !existsSync(running.folder)) {
                const lines = existsSync(at('log')) ? readFileSync(at('log'), 'utf8').split('\n').map(line => line.trim()).filter(line => /\w/.test(line)) : [];
                const said = lines.slice(Math.max(0, lines.findLastIndex(line => line.startsWith('petsc4py.PETSc.Error')))).join(' ').slice(0, 600);
                this.close();
                throw fault(`PETSc stopped${this.launcher ? ` under '${this.launcher}'` : ''}${said ? `: ${said}` : ' without a word. Every rank must see the folder of TMPDIR.'}`);
            }
        }
        return JSON.parse(readFileSync(at(`answer-${number}.json`), 'utf8')) as Answer;
    }
}
