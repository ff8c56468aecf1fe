import { subexpressions, type Expr } from './algebra/expression.js';

const idle = new Set(['range', 'label', 'id', 'uses', 'text']);

/** Text that is the same for two parts of a Problem only if they mean the same, wherever they stand in their files. */
export function fingerprint(part: unknown): string {
    return JSON.stringify(part, (key, value: unknown) => {
        if (idle.has(key)) {
            return undefined;
        }
        if (typeof value !== 'object' || value === null) {
            return value === Infinity || value === -Infinity ? String(value) : value;
        }
        return 'stamp' in value ? value.stamp : 'uses' in value ? stepsOf(value as Expr) : value;
    });
}

/** Each subexpression once, since a tree of shared ones can be vast. */
function stepsOf(root: Expr): string {
    const places = new Map(subexpressions([root]).map((expr, place) => [expr, place]));
    return [...places.keys()].map(expr => (expr.kind === 'operation' ? `${expr.name} ${expr.operands.map(operand => places.get(operand))}`
        : expr.kind === 'divergence' ? `div ${places.get(expr.expanded)}` : fingerprint(Object.entries(expr).filter(([key]) => !idle.has(key))))).join(';');
}
