import type { SourceRange } from '../../language/index.js';
import type { LinearSolver } from '../algebra/linear-solver.js';
import type { Pattern } from '../algebra/sparse.js';
import type { Warn } from '../failure.js';
import type { NodeSet } from '../nodes/node-set.js';

/**
 * What one run leaves for the next, in a sweep or as a file is edited. Only what would come out the same is taken over, so no digit
 * depends on the run before. Weights stay with their nodes: see `methods/spline-weights.ts`.
 */
export class Kept {
    /** The one exception: the run is only a picture, soon to be replaced, so old factors may guide its solve. */
    isDraft = false;
    private last?: { key: string; nodes: NodeSet; warnings: string[]; solver?: LinearSolver };

    /** @param key says all that the nodes depend on */
    nodes(key: string, range: SourceRange, warn: Warn, generate: (warn: Warn) => NodeSet): NodeSet {
        if (this.last?.key !== key) {
            const warnings: string[] = [];
            this.last = undefined;
            this.last = { key, warnings, nodes: generate(message => warnings.push(message)) };
        }
        this.last.warnings.forEach(message => warn(message, range));
        return this.last.nodes;
    }

    /** Each call takes the solver from whoever had it before. */
    solver(nodes: NodeSet, pattern: Pattern, siteOf: Int32Array, make: () => LinearSolver): LinearSolver {
        const { last } = this;
        if (last?.nodes !== nodes) {
            return make();
        }
        last.solver = last.solver?.suits(pattern, siteOf) ? last.solver : undefined;
        return last.solver ??= make();
    }
}
