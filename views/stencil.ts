import type { Inspection } from '../solver/protocol.js';
import type { Axis } from './axes.js';
import { seriesColours } from './line-plot.js';
import { type Content, tag } from './markup.js';
import { formatNumber } from './numbers.js';
import { factTable, table } from './report.js';

/** A disc on each member, whose area follows its weight. A ghost's is hollow. */
export function stencilMarks({ members }: Inspection, { x, y }: { x: Axis; y: Axis }, axisNames = ['x', 'y']): Content {
    const [across, up] = axisNames.map(name => 'xyz'.indexOf(name)), largest = Math.max(...members.map(({ weight }) => Math.abs(weight)));
    return members.map(({ point, weight, ghost }) => tag('circle', {
        class: 'member', cx: x.place(point[across]), cy: y.place(point[up]), r: 2.5 + 5 * Math.sqrt(Math.abs(weight) / largest),
        fill: ghost ? 'none' : seriesColours[weight > 0 ? 2 : 3], stroke: ghost ? seriesColours[weight > 0 ? 2 : 3] : 'currentColor', 'stroke-width': ghost ? 1.5 : 0.6,
    }));
}

export function stencilFacts({ node, point, line, field, members, condition }: Inspection): Content {
    const spelled = (places: number[]): string => `(${places.map(place => formatNumber(place, 4)).join(', ')})`, sorted = members.toSorted((a, b) => Math.abs(b.weight) - Math.abs(a.weight));
    return [
        factTable([
            [`node ${node + 1}`, `${spelled(point)}, where line ${line} holds`],
            ['stencil', `${members.length} value${members.length === 1 ? '' : 's'} of ${field}; green weights are positive, red negative`],
            ['sum of |weights|', formatNumber(members.reduce((sum, { weight }) => sum + Math.abs(weight), 0), 4)],
            ['condition number', condition === undefined ? 'none: this row is not from one small system' : formatNumber(condition, 2)],
        ], 'stencil'),
        table([['point', 'weight'], ...sorted.slice(0, 500).map(own => [spelled(own.point) + (own.ghost ? ', beyond the nodes' : ''), formatNumber(own.weight)])]),
    ];
}
