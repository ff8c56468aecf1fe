import { unlessDegenerate } from '../drivers/newton.js';
import { evaluatorOf, type Solution } from '../drivers/run.js';
import { formatBrief } from '../failure.js';
import type { Animation, FieldPlot, LinePlot, Plot } from '../protocol.js';
import { drawPlot, plotRequests } from './plots.js';

/**
 * The plots of each frame or mode.
 * @param drawn the run's own plots; those that do not change are shared with every frame
 */
export function animate(solution: Solution, drawn: Plot[], onProgress: (share: number) => void): Animation | null {
    const { frames: states, setting: { problem }, summary: { eigenvalues } } = solution;
    if (!states) {
        return null;
    }
    // A plot may well be infinite at the start, as a ratio of two zeros is. Only the last state earns a message.
    const quiet = { ...solution, setting: { ...solution.setting, warn: (): void => undefined } };
    const requests = plotRequests(problem);
    const frames = states.map((state, k) => {
        const evaluator = evaluatorOf(quiet, state, { rough: true });
        onProgress(k / states.length);
        return {
            label: eigenvalues ? `Mode ${k + 1}: ${problem.eigenvalue?.name} = ${complexText(eigenvalues[k])}` : `t = ${formatBrief(state.time)}`,
            plots: drawn.map((plot, i) => (i === requests.length || requests[i].kind === 'history' ? plot
                : unlessDegenerate(() => drawPlot(evaluator, requests[i])) ?? blank(plot))),
        };
    });
    requests.forEach((request, i) => !eigenvalues && request.kind !== 'history' && shareRange(frames.map(({ plots }) => plots[i] as FieldPlot | LinePlot)));
    return { kind: eigenvalues ? 'modes' : 'time', frames };
}

function complexText({ re, im }: { re: number; im: number }): string {
    return formatBrief(re) + (im === 0 ? '' : ` ${im > 0 ? '+' : '−'} ${formatBrief(Math.abs(im))}i`);
}

function blank(plot: Plot): Plot {
    return plot.kind === 'field' ? { ...plot, values: plot.values.map(() => NaN), arrows: undefined, flow: undefined, levelSets: undefined }
        : plot.kind === 'lines' ? { ...plot, series: plot.series.map(line => ({ ...line, y: line.y.map(() => NaN) })) } : plot;
}

/** One scale for all the frames, so that a decay looks like one. */
function shareRange(plots: (FieldPlot | LinePlot)[]): void {
    const range: [number, number] = [Infinity, -Infinity];
    for (const plot of plots) {
        for (const values of plot.kind === 'field' ? [plot.values] : plot.series.map(line => line.y)) {
            values.filter(Number.isFinite).forEach(value => { [range[0], range[1]] = [Math.min(range[0], value), Math.max(range[1], value)]; });
        }
        plot.range = range;
    }
}
