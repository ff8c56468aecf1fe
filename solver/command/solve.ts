import { createHash } from 'node:crypto';
import path from 'node:path';
import { emptyOutcome, needsFrames, needsPlots, runStudy } from '../drivers/study.js';
import { Folder } from '../files/import/folder.js';
import { FileError, readText } from '../files/text.js';
import type { Outcome } from '../protocol.js';
import type { SolveFlags } from './flags.js';
import type { Shard } from './merge.js';
import { nodeMachine } from './node-machine.js';
import { diagnosticLines, exitStatuses, faultOfFile, printable, printJson, publicDiagnostic } from './output.js';
import { ProgressBar } from './progress-bar.js';
import { summaryOf } from './summary.js';

async function solveFile(file: string, flags: SolveFlags): Promise<{ outcome: Outcome; text?: string }> {
    const name = path.parse(file).name;
    const files = new Folder(path.dirname(file));
    const bar = new ProgressBar(process.stderr);
    try {
        const text = readText(file), study = runStudy(text, {
            name, files,
            overrides: { parameters: flags.set, method: flags.method, nodes: flags.nodes },
            shard: flags.shard,
            machine: nodeMachine(flags.threads, flags.launcher),
            plots: flags.export?.some(needsPlots) ? 'last' : 'none',
            framed: flags.export?.some(needsFrames),
            onProgress: progress => bar.show(progress),
        });
        if (flags.export || study.exports.length > 0) {
            await (await import('../files/exports.js')).writeExports(study, { folder: path.dirname(file) }, [file, ...files.inputs], flags.export);
        }
        return { outcome: study.outcome, text };
    } catch (error) {
        if (error instanceof FileError) {
            return { outcome: { ...emptyOutcome(name), status: 'bad-input', diagnostics: [faultOfFile(error.message)] } };
        }
        throw error;
    } finally {
        bar.clear();
    }
}

function studyKey(text: string, { set = {}, method, nodes }: SolveFlags): string {
    return createHash('sha256').update(JSON.stringify([text, Object.entries(set).sort(), method, nodes])).digest('hex').slice(0, 16);
}

export async function solve(file: string, flags: SolveFlags): Promise<void> {
    const { outcome, text } = await solveFile(file, flags);
    process.stderr.write(diagnosticLines(file, outcome.diagnostics));
    if (flags.json) {
        const finished = outcome.runs.filter(run => !run.stopped);
        const runs = finished.map(run => ({ ...run, methodLine: undefined, expectations: run.expectations?.map(({ text, holds }) => ({ text, holds })) }));
        const shard: Shard | undefined = flags.shard && text !== undefined ? { ...flags.shard, study: studyKey(text, flags), status: outcome.status, methods: finished.map(run => run.methodLine) } : undefined;
        printJson({ problem: outcome.title, diagnostics: outcome.diagnostics.map(publicDiagnostic), runs, shard });
    } else {
        process.stdout.write(printable(summaryOf(outcome)));
    }
    process.exitCode = exitStatuses[outcome.status];
}
