import { subexpressions, type Expr, type PlotRequest } from '../../language/index.js';
import type { Discrete } from '../assembly/assembler.js';
import type { State } from '../assembly/state.js';
import { unlessDegenerate } from '../drivers/newton.js';
import type { LinePlot, Series } from '../protocol.js';
import { Evaluator, type Setting } from './evaluator.js';
import { Fields } from './fields.js';

/** Takes the measures of a transient's `history` plots as it runs, since its frames are too few to draw them from. */
export class Histories {
    private readonly exprs: Expr[];
    private readonly times: number[] = [];
    private readonly rows: number[][] = [];
    private readonly pause: number;

    constructor(private readonly setting: Setting, private readonly discrete: Discrete, wanted: boolean) {
        const { plots, solve, dimension } = setting.problem;
        this.exprs = plots.flatMap(plot => (plot.kind === 'history' && wanted ? plot.vector ?? [plot.value] : []));
        // A measure over a whole place costs as much as many steps.
        const costly = dimension > 1 && subexpressions(this.exprs).some(expr => expr.kind === 'measure' && 'place' in expr.measure);
        this.pause = (Number(solve.options.until) - Number(solve.options.start)) / (costly ? 50 : 1000);
    }

    record(state: State): void {
        const due = state.time - (this.times.at(-1) ?? -Infinity) > 0.999 * this.pause || state.time === this.setting.problem.solve.options.until;
        if (this.exprs.length > 0 && due) {
            const evaluator = new Evaluator(this.setting, { time: state.time, fields: new Fields(this.discrete, state), rough: true });
            this.times.push(state.time);
            this.rows.push(this.exprs.map(expr => unlessDegenerate(() => evaluator.numbers([expr])[0]) ?? NaN));
        }
    }

    plot({ title, value, vector }: PlotRequest & { kind: 'history' }): LinePlot {
        const series = (vector ?? [value]).map((expr, axis): Series => ({
            label: 'xyz'[axis] ?? String(axis + 1), style: 'solid', x: Float64Array.from(this.times),
                y: Float64Array.from(this.rows, row => row[this.exprs.indexOf(expr)]),
        }));
        return { kind: 'lines', title, xLabel: 't', series };
    }
}
