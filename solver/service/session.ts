import { dirname } from 'node:path';
import type { Overrides } from '../../language/index.js';
import { nodeMachine } from '../command/node-machine.js';
import { compareMethods, studyConvergence } from '../drivers/comparison.js';
import { Kept } from '../drivers/kept.js';
import type { Solution } from '../drivers/run.js';
import { runStudy, type Study, type StudyOptions } from '../drivers/study.js';
import { writeExports } from '../files/exports.js';
import { Folder } from '../files/import/folder.js';
import type { AskRequest, Progress, Questions, Solved, SolveRequest, Subject } from '../protocol.js';
import { inspect, solidOf } from '../results/inspection.js';
import { previewOf } from '../results/preview.js';

interface Listener {
    onProgress(progress: Progress): void;
    /** Files are about to be written. */
    onWriting(): void;
}

function folderOf({ path }: Subject): Folder | undefined {
    return path === undefined ? undefined : new Folder(dirname(path));
}

function keyOf({ text, path, parameters = {} }: Subject): string {
    return JSON.stringify([text, path, parameters]);
}

/** Answers the editor. A question names its whole problem, so one that the last solve cannot answer is just solved again. */
export class Session {
    private readonly kept = new Kept();
    private last?: { key: string; study: Study; inputs: string[] };

    constructor(private readonly listener: Listener) {}

    async solve(request: SolveRequest): Promise<Solved> {
        const { study, study: { outcome, solution }, inputs } = this.study(request, request.quick), { dials = [], parameters = {}, reports = [] } = solution?.setting.problem ?? {};
        this.listener.onWriting();
        await writeExports(study, request.exports, inputs);
        return {
            ...outcome, reportLines: Object.fromEntries(reports.map(({ name, range }) => [name, range.end.line + 1])),
            sliders: dials.filter(({ name }) => !outcome.swept.includes(name))
                .map(({ name, bounds, range: { start, end } }) => ({ name, bounds, value: parameters[name], place: [start.line, start.character, end.line, end.character].map(count => count + 1) })),
        };
    }

    async ask(request: AskRequest): Promise<Questions[keyof Questions]['answer']> {
        const { question, text, parameters } = request, files = folderOf(request);
        switch (question.kind) {
            case 'preview': return previewOf(text, parameters, files, this.kept);
            case 'convergence': case 'methods': return (question.kind === 'methods' ? compareMethods : studyConvergence)(text, { parameters, files, onProgress: this.listener.onProgress });
            case 'solid': return solidOf(this.solution(request, question.run), question.plot, question.frame);
            case 'stencil': return inspect(this.solution(request, question.run), question.node);
            case 'export': return this.export(request, question.target);
        }
    }

    private async export(subject: Subject, target: string): Promise<null> {
        const { study, study: { outcome }, inputs } = this.recall(subject), own = { ...outcome, diagnostics: [...outcome.diagnostics], exported: [] };
        this.listener.onWriting();
        await writeExports({ ...study, outcome: own, exports: [] }, {}, inputs, [target]);
        if (own.exported.length === 0) {
            throw new Error(own.diagnostics[outcome.diagnostics.length]?.message.replace(/^--export: /, '') ?? 'Nothing was written, since the solve failed.');
        }
        return null;
    }

    private solution(subject: Subject, index: number): Solution {
        const { study, study: { outcome: { runs } } } = this.recall(subject);
        const { solution, outcome } = index >= runs.length - 1 ? study : this.run(subject, { parameters: runs[index].parameters, method: [runs[index].method.split(' and ')[0]], estimate: false }, folderOf(subject), 'none');
        if (!solution) {
            throw new Error(outcome.diagnostics.at(-1)?.message);
        }
        return solution;
    }

    private recall(subject: Subject): NonNullable<Session['last']> {
        return this.last?.key === keyOf(subject) ? this.last : this.study(subject);
    }

    private study(subject: Subject, quick = false): NonNullable<Session['last']> {
        const files = folderOf(subject);
        this.last = undefined;
        this.kept.isDraft = quick;
        const study = this.run(subject, { parameters: subject.parameters, estimate: quick ? false : undefined }, files, 'all');
        this.kept.isDraft = false;
        return this.last = { key: keyOf(subject), study, inputs: subject.path === undefined ? [] : [subject.path, ...files?.inputs ?? []] };
    }

    private run({ text, name, threads, launcher }: Subject, overrides: Overrides, files: Folder | undefined, plots: StudyOptions['plots']): Study {
        return runStudy(text, { name, files, overrides, plots, framed: true, machine: nodeMachine(threads || undefined, launcher), kept: this.kept, onProgress: this.listener.onProgress });
    }
}
