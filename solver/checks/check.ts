import { type Diagnostic, errorAt, ExpressionTooLarge, type Files, hasErrors, NotDifferentiable, type Problem, readSource, type Source, startOfFile, tidyDiagnostics } from '../../language/index.js';
import { Failure, type Warn } from '../failure.js';
import { withPressureEquation } from '../flow/pressure.js';
import { buildGeometry, type Geometry } from '../geometry/boundary.js';
import { materialsOf } from '../joins/materials.js';
import { withSourcesSpread } from '../joins/sources.js';
import { checkAdi } from './adi.js';
import { checkConditions } from './conditions.js';
import { checkEquations } from './equations.js';
import { takesEveryRegion } from './joins.js';
import { checkMethod } from './method.js';
import { checkMotion, withSchemeChosen } from './motion.js';
import { probeChecks } from './probes.js';

export interface Checked {
    /** Absent when there are errors. */
    ready?: { problem: Problem; geometry: Geometry };
    /** The same, as long as the faults leave a geometry. */
    built?: Checked['ready'];
    diagnostics: Diagnostic[];
    /** The file is sound, but asks for more than a limit allows. */
    overLimit: boolean;
}

/** Turns what the solver throws into a diagnostic. Anything but a Failure is our own fault, and says so. */
export function diagnosticOf(error: unknown): Diagnostic {
    if (error instanceof Failure) {
        return errorAt(error.range, error.message, error.code);
    }
    if (error instanceof ExpressionTooLarge || error instanceof NotDifferentiable) {
        return errorAt(startOfFile, error.message, 'limit');
    }
    const message = error instanceof Error ? error.message : String(error);
    return errorAt(startOfFile, /alloc|memory/i.test(message) ? 'The solver ran out of memory. Use fewer nodes.'
        : `Internal error: ${message}. Please report it, with this file.`, 'internal');
}

/** Every check that needs no nodes: the language's, then those of the equations and the geometry. */
export function checkSource(source: Source, parameters: Record<string, number> = {}): Checked {
    const lowered = source.lower(parameters);
    const diagnostics = [...lowered.diagnostics];
    const attempt = <T>(work: () => T): T | undefined => {
        try {
            return work();
        } catch (error) {
            diagnostics.push(diagnosticOf(error));
            return undefined;
        }
    };
    const stated = lowered.problem, problem = stated && attempt(() => withPressureEquation(withSchemeChosen(withSourcesSpread(stated))));
    const unsupported = (problem && attempt(() => checkEquations(problem))) ?? [];
    diagnostics.push(...unsupported);
    const geometry = problem && unsupported.length === 0 ? attempt(() => buildGeometry(problem, materialsOf(problem, takesEveryRegion(problem)))) : undefined;
    if (problem && geometry) {
        diagnostics.push(...checkConditions(problem, geometry));
        attempt(() => {
            checkMotion(problem);
            if (problem.solve.options.scheme === 'adi') {
                checkAdi(problem, geometry);
            }
        });
        probeChecks(problem, geometry.domain).forEach(attempt);
        const warn: Warn = (message, range) => diagnostics.push({ severity: 'warning', message, range, code: 'argument' });
        problem.methods.forEach(choice => attempt(() => checkMethod(problem, geometry.domain, choice, warn)));
    }
    const errors = diagnostics.filter(diagnostic => diagnostic.severity === 'error');
    return {
        ready: problem && geometry && !hasErrors(diagnostics) ? { problem, geometry } : undefined,
        built: problem && geometry && { problem, geometry },
        diagnostics: tidyDiagnostics(diagnostics),
        overLimit: errors.length > 0 && errors.every(error => error.code === 'limit'),
    };
}

/** Checks a file as its first run will see it. */
export function checkText(text: string, files?: Files): Diagnostic[] {
    const source = readSource(text, {}, files);
    // Finding the sweeps takes a lowering of its own, which the editor would pay for at every keystroke.
    const sweeps = (text.includes('sweep') ? source.lower().problem?.sweeps : undefined) ?? [];
    return checkSource(source, Object.fromEntries(sweeps.map(sweep => [sweep.parameter, sweep.values[0]]))).diagnostics;
}
