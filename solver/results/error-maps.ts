import type { Solution } from '../drivers/run.js';
import { gather } from '../geometry/vectors.js';
import { meshOf } from '../nodes/mesh.js';
import { nearestNodes } from '../nodes/nearest.js';
import { leftToRight } from '../nodes/node-set.js';
import type { Plot } from '../protocol.js';
import { canvasOf, planeName, usualPlane } from './canvas.js';

/** The estimated error of each unknown, and what each node's own stencils add to it. Finer nodes help where the second is large. */
export function drawErrorMaps({ doubt, setting, setting: { problem, nodes } }: Solution): Plot[] {
    const maps = !doubt ? [] : [...doubt.errors.map((values, k) => ({ title: `Estimated error of ${problem.unknowns[k].name}`, values })), { title: 'Where the error comes from', values: doubt.sources }];
    return maps.filter(({ values }) => values.some(value => value > 0)).map(({ title, values }): Plot => {
        if (problem.dimension === 1) {
            const [x] = nodes.points, order = leftToRight(nodes);
            return { kind: 'lines', title, xLabel: 'x', logY: true, series: [{ label: title, style: 'solid', x: gather(x, order), y: gather(values, order).map(value => value || NaN) }] };
        }
        const plane = problem.dimension === 3 ? usualPlane(nodes) : undefined, canvas = plane && canvasOf(setting, plane, problem.domain.range);
        return {
            kind: 'field', log: true, title: plane ? `${title} at ${planeName(plane)}` : title, mesh: meshOf(canvas?.layout ?? nodes), axisNames: canvas?.axisNames,
            values: canvas ? gather(values, nearestNodes(nodes, canvas.lift(canvas.layout.points))) : values,
        };
    });
}
