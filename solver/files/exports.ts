import path from 'node:path';
import { errorAt, extensionOf, startOfFile, type Diagnostic, type ExportRequest } from '../../language/index.js';
import { runLabel } from '../../views/facts.js';
import { pictureSheet } from '../../views/pictures.js';
import { plottedRuns, reportPage, stillPlots } from '../../views/report.js';
import type { SparseMatrix } from '../algebra/sparse.js';
import { reported } from '../checks/reported.js';
import type { Solution } from '../drivers/run.js';
import type { Study } from '../drivers/study.js';
import type { Outcome, SolveRequest } from '../protocol.js';
import { finalColumns } from './columns.js';
import { pngOf } from './png.js';
import { csvOf, matrixMarketOf } from './tables.js';
import { causeOf, FileError } from './text.js';
import { pvdOf, vtuOf } from './vtu.js';
import { isSameFile, staysInside, writeWhole, type Pieces } from './write.js';

/** The plots of each method's last run, then those across the runs. The nodes are left to the report. */
function sheetOf(outcome: Outcome): string {
    const last = plottedRuns(outcome).filter(index => outcome.runs[index].methodLine !== outcome.runs[index + 1]?.methodLine);
    const plots = last.flatMap(index => stillPlots(outcome, index).slice(0, -1)
        .map(plot => ({ ...plot, title: [plot.title, runLabel(outcome.runs[index], outcome)].filter(Boolean).join(', ') })));
    return pictureSheet([...plots, ...outcome.overview]);
}

/** One for each format of the catalogue. */
const writers: Record<string, (solution: Solution, outcome: Outcome, target: string) => Pieces | Promise<Pieces>> = {
    '.csv': csvOf,
    '.vtu': solution => vtuOf(solution.setting, finalColumns(solution)),
    '.pvd': (solution, _, target) => pvdOf(solution, target),
    '.mtx': ({ matrix }) => matrixMarketOf(matrix as SparseMatrix),
    '.svg': (_, outcome) => [sheetOf(outcome)],
    '.png': async (_, outcome) => [await pngOf(sheetOf(outcome))],
    '.html': (_, outcome) => [reportPage(outcome)],
};

/**
 * Writes the file's exports and the caller's, and enters them, or their faults, in the outcome. After a
 * failure it writes only what shows how far the solve got, so that part of a result is never taken for the whole.
 * @param inputs the files that were read
 */
export async function writeExports({ outcome, solution, exports }: Study, place: SolveRequest['exports'], inputs: readonly string[], flagged: readonly string[] = []): Promise<void> {
    if (!solution) {
        return;
    }
    const failed = outcome.status === 'failed' || outcome.status === 'bad-input';
    const isWanted = (name: string): boolean => !failed || extensionOf(name) === '.html' || (extensionOf(name) === '.pvd' && solution.failure !== undefined);
    const faults: Diagnostic[] = [];
    const write = async ({ path: name, range }: ExportRequest, folder?: string): Promise<void> => {
        try {
            const target = folder === undefined ? name : path.join(folder, ...name.split(/[/\\]/));
            if (folder !== undefined && !staysInside(folder, target)) {
                throw new FileError("a link leads it out of the problem file's folder");
            }
            if (inputs.some(input => isSameFile(input, target))) {
                throw new FileError('the problem reads it, and it would be lost. Choose another name');
            }
            writeWhole(target, await writers[extensionOf(name)](solution, outcome, target));
            outcome.exported.push(target);
        } catch (error) {
            faults.push(errorAt(range, `Cannot write "${name}": ${causeOf(error)}.`, 'export'));
            outcome.status = failed ? outcome.status : 'bad-input';
        }
    };
    for (const request of exports.filter(({ path: name }) => isWanted(name))) {
        if ('folder' in place) {
            await write(request, place.folder);
        } else if (place.skipped) {
            faults.push({ severity: 'warning', message: `"${request.path}" was not written: ${place.skipped}.`, range: request.range, code: 'export' });
        }
    }
    for (const name of flagged.filter(isWanted)) {
        await write({ path: name, range: { ...startOfFile, flag: '--export' } });
    }
    outcome.diagnostics.push(...reported(faults));
}
