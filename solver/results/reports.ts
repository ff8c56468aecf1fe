import { entriesOf, mapEntries, subexpressions, type Expr, type Nested } from '../../language/index.js';
import { Failure } from '../failure.js';
import type { ReportValue, Run } from '../protocol.js';
import type { Evaluator } from './evaluator.js';

function valueOf(evaluator: Evaluator, value: Nested<Expr>): ReportValue {
    return mapEntries(value, entry => evaluator.numbers([entry])[0]);
}

function needsOrder(value: Nested<Expr>): boolean {
    return subexpressions(entriesOf(value)).some(expr => expr.kind === 'measure' && expr.measure.kind === 'order');
}

const noOrder = "'order' needs two runs with different nodes or steps, and errors above zero. Sweep a parameter that 'nodes' or 'step' depends on.";

/** @param isLast whether this is a method's last run; before it, a report that needs more runs is left out */
export function takeReports(evaluator: Evaluator, isLast: boolean): Record<string, ReportValue> {
    return Object.fromEntries(evaluator.setting.problem.reports.flatMap(({ name, value, range }) => {
        const result = valueOf(evaluator, value);
        if (entriesOf(result).every(Number.isFinite)) {
            return [[name, result]];
        }
        if (needsOrder(value) && !isLast) {
            return [];
        }
        throw new Failure('solve', needsOrder(value) ? noOrder
            : `The report '${name}' is not finite. Look for a division by zero, or a root or logarithm of a negative number.`, range, 'not-finite');
    }));
}

export function checkExpectations(evaluator: Evaluator): NonNullable<Run['expectations']> {
    return evaluator.setting.problem.expectations.map(({ text, test, found, range }) => {
        const [truth] = evaluator.numbers([test]);
        if (Number.isNaN(truth)) {
            throw new Failure('solve', needsOrder(test) ? noOrder : 'This expectation compares something that is not a number.', range, 'not-finite');
        }
        const value = found && valueOf(evaluator, found);
        return { text, holds: truth === 1, value: value !== undefined && entriesOf(value).every(Number.isFinite) ? value
            : undefined, line: range.start.line + 1 };
    });
}
