import { errorAt, startOfFile, type Diagnostic } from './diagnostic.js';
import type { Files } from './files.js';
import { lower, type Lowered } from './lowering/lower.js';
import { isParam, type Statement } from './syntax/generated/ast.js';
import { parse } from './syntax/parse.js';
import { quotedList, suggestion } from './wording.js';

/** What a caller changes in a file without editing it. */
export interface Overrides {
    parameters?: Readonly<Record<string, number>>;
    /** The text of the statement after its keyword. */
    method?: readonly string[];
    nodes?: string;
    /** Whether to estimate the error, unless the file says. */
    estimate?: boolean;
    /** Keeps only these kinds of statement, with Laplace's equation in place of the rest, so that an unfinished file still gives its domain. */
    only?: readonly Statement['$type'][];
}

/** A parsed file. It is lowered afresh for each run, so that a Problem holds plain numbers. */
export interface Source {
    /** Swept values go here. */
    lower(parameters?: Readonly<Record<string, number>>): Lowered;
}

export function readSource(text: string, overrides: Overrides = {}, files?: Files): Source {
    const parsed = parse(text);
    const faults: Diagnostic[] = [...parsed.diagnostics];
    const flags = new Map<Statement, string>();
    let statements = parsed.model?.statements ?? [];
    if (overrides.only) {
        statements = [...statements.filter(({ $type }) => overrides.only?.includes($type)), ...parse('unknown sketched equation laplace(sketched) = 0').model?.statements ?? []];
    }

    const replacements = { Method: overrides.method ?? [], Nodes: overrides.nodes === undefined ? [] : [overrides.nodes] };
    for (const [type, texts] of Object.entries(replacements)) {
        const keyword = type.toLowerCase();
        const range = { ...startOfFile, flag: `--${keyword}` };
        statements = statements.filter(statement => statement.$type !== type || texts.length === 0);
        for (const { model, diagnostics } of texts.map(replacement => parse(`${keyword} ${replacement}`))) {
            faults.push(...diagnostics.map(diagnostic => ({ ...diagnostic, range })));
            if (model?.statements.length === 1) {
                statements.push(model.statements[0]);
                flags.set(model.statements[0], range.flag);
            } else if (model) {
                faults.push(errorAt(range, `Give only what follows '${keyword}' in one statement.`));
            }
        }
    }

    const declared = statements.filter(isParam).map(param => param.name);
    for (const name of Object.keys(overrides.parameters ?? {}).filter(given => parsed.model && !declared.includes(given))) {
        const hint = suggestion(name, declared) || (declared.length > 0 ? ` It has ${quotedList(declared, 'and')}.` : " Declare one with 'param'.");
        faults.push(errorAt({ ...startOfFile, flag: '--set' }, `The file has no parameter '${name}'.${hint}`));
    }

    return {
        lower(swept = {}) {
            if (faults.length > 0) {
                return { diagnostics: faults };
            }
            const lowered = lower(statements, { ...swept, ...overrides.parameters }, flags, files);
            if (lowered.problem) {
                const { solve } = lowered.problem;
                solve.options = { ...solve.options, estimate: solve.options.estimate ?? overrides.estimate };
                // A value set by the caller takes the place of that parameter's sweep.
                lowered.problem.sweeps = lowered.problem.sweeps.filter(sweep => !Object.hasOwn(overrides.parameters ?? {}, sweep.parameter));
            }
            return lowered;
        },
    };
}
