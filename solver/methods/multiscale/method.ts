// Multiscale control volumes (An-Vo and others, 2013): elements on a fine grid, solved through a coarse one.
import { type Choice, quotedList } from '../../../language/index.js';
import { Failure } from '../../failure.js';
import type { Domain } from '../../geometry/domain.js';
import type { Grid } from '../../nodes/grid-lines.js';
import { lineCounts } from '../../nodes/grid.js';
import { UnitElement } from '../../stencils/integrated/element.js';
import type { CellReading } from '../../volumes/probes.js';
import { needsGrid } from '../fd.js';
import { onElements, weighElement } from '../integrated/element.js';
import { Elements } from '../integrated/elements.js';
import { Site } from '../integrated/site.js';
import { badChoice, type Discretisation, type Method, type Outline, type Request, spelled } from '../method.js';
import { Cycles } from './cycles.js';
import { Nesting } from './nesting.js';

/** Fine cells along a side of a coarse one. */
const [usualRatio, leastRatio] = [10, 2];

function ratiosOf(cells: number): number[] {
    return Array.from({ length: cells - leastRatio + 1 }, (_, k) => k + leastRatio).filter(ratio => cells % ratio === 0);
}

function nearest(ratios: readonly number[], wanted: number): number {
    return ratios.reduce((best, ratio) => (Math.abs(Math.log(ratio / wanted)) < Math.abs(Math.log(best / wanted)) ? ratio : best));
}

const listed = (values: readonly number[]): string => (new Set(values).size === 1 ? `${values[0]}` : `(${values.join(', ')})`);

/** For each axis, the fine cells in a coarse one. */
function ratiosFor(choice: Choice, counts: readonly number[]): number[] {
    const coarse = choice.options.coarse as number[] | undefined, cells = counts.map(count => count - 1);
    const wanted = cells.map((count, axis) => (coarse ? count / (coarse[axis] - 1) : usualRatio)), ratios = cells.map((count, axis) => nearest(ratiosOf(count), wanted[axis]));
    const fitting = `'nodes grid(points: ${listed(cells.map((count, axis) => 1 + (coarse ? (coarse[axis] - 1) * Math.max(leastRatio, Math.round(wanted[axis])) : usualRatio * Math.round(count / usualRatio))))})'`;
    if (coarse && ratios.some((ratio, axis) => ratio !== wanted[axis])) {
        throw badChoice(choice, `The coarse grid of ${listed(coarse)} lines does not nest in the fine one of ${listed(counts)}: each coarse cell must hold a whole number of fine ones, and at least two. `
            + `The nearest that do are 'coarse: ${listed(cells.map((count, axis) => 1 + count / ratios[axis]))}', or ${fitting}.`);
    }
    if (!coarse && ratios.some(ratio => ratio > 5 * usualRatio)) {
        throw badChoice(choice, `No useful coarse grid nests in one of ${listed(counts)} lines. The nearest that has one is ${fitting}.`);
    }
    return ratios;
}

function fillsBox({ box, dimension, volume }: Domain): boolean {
    return volume > (1 - 1e-9) * box.low.slice(0, dimension).reduce((product, low, axis) => product * (box.high[axis] - low), 1);
}

function lacks(outline: Outline): string | undefined {
    const { domain, order, fields } = outline;
    return needsGrid(outline) ?? (domain.dimension > 2 ? 'has no third dimension' : !fillsBox(domain) ? 'needs an interval or a rectangle'
        : order !== 2 ? 'is for equations of second order' : fields > 1 ? 'takes one scalar unknown' : undefined);
}

function check(choice: Choice, { domain, layout }: Outline): void {
    ratiosFor(choice, lineCounts(domain, layout));
    if (choice.options.cycle === 'once' && domain.dimension > 1) {
        throw badChoice(choice, `'cycle: once' is for 1D. In the plane use ${quotedList(['gmres', 'plain'])}.`);
    }
}

function discretise(choice: Choice, request: Request): Discretisation {
    const { nodes, nodes: { domain: { dimension } } } = request, counts = (nodes.grid as Grid).lines.map(({ length: count }) => count), ratios = ratiosFor(choice, counts);
    const { beta, sweeps, tolerance, cycle = dimension === 1 ? 'once' : 'gmres' } = choice.options as { beta: number; sweeps: number; tolerance: number; cycle?: string };
    const site = new Site(choice, request), unit = new UnitElement(beta), nesting = new Nesting(nodes, ratios), once = cycle === 'once';
    // Each coarse cell is a problem of its own, whose elements end at its edges.
    const broken = new Elements(site, unit, (axis, node) => nesting.isCoarse(axis, node)), fine = once ? onElements(site, broken) : onElements(site, new Elements(site, unit), broken);
    const failure = (cause: string): Failure => new Failure('solve', `The multiscale cycles ${cause}. Try ${cycle === 'gmres' ? "more 'sweeps' or a finer 'coarse' grid" : "'cycle: gmres'"}, `
        + "or solve the same fine system directly with 'irbf_element(form: volume)'.", choice.range, 'diverged');
    return {
        ...fine, cells: { ...fine.cells as CellReading, reach: once ? node => (nesting.isCoarse(0, node) ? ratios[0] : 1) : undefined },
        solver: () => new Cycles(nesting, fine.owner, request, { cycle, sweeps, tolerance, failure }),
        description: spelled(choice.name, { coarse: listed(counts.map((count, axis) => 1 + (count - 1) / ratios[axis])), beta, cycle, sweeps: once ? undefined : sweeps }),
    };
}

export const multiscale: Method = {
    lacks, check, discretise, weigh: weighElement, separate: true, byCells: true, readsCells: () => true,
    defaultNodes(dimension, { options: { coarse } }) {
        const cells = dimension === 1 ? 1000 : 100, points = (coarse as number[] | undefined)?.map(count => 1 + (count - 1) * Math.max(usualRatio, 2 * Math.round(cells / (count - 1) / 2)));
        return { name: 'grid', options: { points: points ?? new Array(dimension).fill(cells + 1) } };
    },
};
