import { axisNames, subexpressions, type Expr, type PlotRequest, type SourceRange } from '../../language/index.js';
import type { Discrete } from '../assembly/assembler.js';
import type { State } from '../assembly/state.js';
import { unlessDegenerate } from '../drivers/newton.js';
import { Failure } from '../failure.js';
import { measuresOf } from '../geometry/boundary.js';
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
        const swinging = measuresOf(setting.problem).flatMap(measure => (measure.kind === 'frequency' ? [measure.value] : []));
        this.exprs = [...new Set([...swinging, ...plots.flatMap(plot => (plot.kind === 'history' && wanted ? plot.vector ?? [plot.value] : []))])];
        // A measure over a whole region costs as much as many steps.
        const costly = dimension > 1 && subexpressions(this.exprs).some(expr => expr.kind === 'measure' && 'place' in expr.measure && !['parts', 'segment'].includes(expr.measure.place.kind));
        this.pause = (Number(solve.options.until) - Number(solve.options.start)) / (swinging.length > 0 ? 5000 : costly ? 50 : 1000);
    }

    record(state: State): void {
        const due = state.time - (this.times.at(-1) ?? -Infinity) > 0.999 * this.pause || state.time === this.setting.problem.solve.options.until;
        if (this.exprs.length > 0 && due) {
            const evaluator = new Evaluator(this.setting, { time: state.time, fields: new Fields(this.discrete, state), rough: true });
            this.times.push(state.time);
            this.rows.push(this.exprs.map(expr => unlessDegenerate(() => evaluator.numbers([expr])[0]) ?? NaN));
        }
    }

    /** From the times at which it rises through its middle in the last third of the run, or if those are too few, in more of it. */
    frequency(of: Expr, range: SourceRange): number {
        const { times } = this, values = this.rows.map(row => row[this.exprs.indexOf(of)]), [start, end] = [times[0], times[times.length - 1]];
        for (const share of [1 / 3, 2 / 3, 1]) {
            const first = times.findIndex(time => time >= end - share * (end - start)), late = values.slice(first), [low, high] = [Math.min(...late), Math.max(...late)], middle = (low + high) / 2;
            const rises = late.flatMap((value, k) => (late[k - 1] < middle && value >= middle ? [times[first + k] - (times[first + k] - times[first + k - 1]) * (value - middle) / (value - late[k - 1])] : []));
            if (rises.length > 1 && high - low > 1e-7 * Math.max(...values.map(Math.abs))) {
                const periods = rises.slice(1).map((time, k) => time - rises[k]);
                if (Math.max(...periods) > 1.05 * Math.min(...periods) || late.length < 6 * periods.length) {
                    this.setting.warn("The swings of this measure are uneven, or too few steps long, so their frequency is only a mean. Run for longer, or with a smaller 'step'.", range);
                }
                return periods.length / (rises[periods.length] - rises[0]);
            }
        }
        throw new Failure('solve', 'This measure does not swing to and fro twice within the run, so it has no frequency. Run for longer.', range, 'not-finite');
    }

    plot({ title, value, vector }: PlotRequest & { kind: 'history' }): LinePlot {
        const series = (vector ?? [value]).map((expr, axis): Series => ({
            label: axisNames[axis] ?? String(axis + 1), style: 'solid', x: Float64Array.from(this.times),
                y: Float64Array.from(this.rows, row => row[this.exprs.indexOf(expr)]),
        }));
        return { kind: 'lines', title, xLabel: 't', series };
    }
}
