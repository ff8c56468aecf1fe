import path from 'node:path';
import { emptyOutcome, needsFrames, needsPlots, runStudy } from '../drivers/study.js';
import { Folder } from '../files/import/folder.js';
import { FileError, readText } from '../files/text.js';
import type { Outcome } from '../protocol.js';
import type { SolveFlags } from './flags.js';
import { diagnosticLines, exitStatuses, faultOfFile, printable, printJson, publicDiagnostic } from './output.js';
import { ProgressBar } from './progress-bar.js';
import { summaryOf } from './summary.js';

async function solveFile(file: string, flags: SolveFlags): Promise<Outcome> {
    const name = path.parse(file).name;
    const files = new Folder(path.dirname(file));
    const bar = new ProgressBar(process.stderr);
    try {
        const study = runStudy(readText(file), {
            name, files,
            overrides: { parameters: flags.set, method: flags.method, nodes: flags.nodes },
            shard: flags.shard,
            plots: flags.export?.some(needsPlots) ? 'last' : 'none',
            framed: flags.export?.some(needsFrames),
            onProgress: progress => bar.show(progress),
        });
        if (flags.export || study.exports.length > 0) {
            await (await import('../files/exports.js')).writeExports(study, { folder: path.dirname(file) }, [file, ...files.inputs], flags.export);
        }
        return study.outcome;
    } catch (error) {
        if (error instanceof FileError) {
            return { ...emptyOutcome(name), status: 'bad-input', diagnostics: [faultOfFile(error.message)] };
        }
        throw error;
    } finally {
        bar.clear();
    }
}

export async function solve(file: string, flags: SolveFlags): Promise<void> {
    const outcome = await solveFile(file, flags);
    process.stderr.write(diagnosticLines(file, outcome.diagnostics));
    if (flags.json) {
        const runs = outcome.runs.filter(run => !run.stopped)
            .map(run => ({ ...run, methodLine: undefined, expectations: run.expectations?.map(({ text, holds }) => ({ text, holds })) }));
        printJson({ problem: outcome.title, diagnostics: outcome.diagnostics.map(publicDiagnostic), runs });
    } else {
        process.stdout.write(printable(summaryOf(outcome)));
    }
    process.exitCode = exitStatuses[outcome.status];
}
