// Control volumes, read from one network along each whole grid line (Mai-Duy and Tran-Cong, 2010).
import type { Circuit } from '../../algebra/circuit.js';
import type { SparseRow } from '../../algebra/sparse.js';
import { gaussRule } from '../../geometry/gauss.js';
import { along } from '../../stencils/functionals.js';
import { type Along, byLines, gapAt, isAt, latticeOf } from '../../volumes/by-lines.js';
import type { Ask, Reader, Span } from '../../volumes/probes.js';
import { lineThrough } from './line-rows.js';
import { derivative, type Networks, onLine, type Quantity } from './networks.js';
import type { Site } from './site.js';

/** The nodes of the network through a node along an axis. One network's list is always the same object. */
export type LineOf = (axis: number, node: number) => readonly number[] | undefined;

export function wholeLines({ lines, request: { nodes } }: Site, stretches: (readonly number[])[][] = nodes.grid?.lines.map((_, axis) => lines.along(axis).map(({ members }) => members)) ?? []): LineOf {
    const ofNode = stretches.map(all => {
        const found: (readonly number[] | undefined)[] = new Array(nodes.count);
        all.filter(members => members.length >= 3).forEach(members => members.forEach(node => { found[node] = members; }));
        return found;
    });
    return (axis, node) => ofNode[axis][node];
}

function meanOver({ frame, request: { nodes: { points } } }: Site, axis: number, node: number, { positions, weights }: Span, order: number): Quantity {
    return positions.map((position, k) => ({ node, network: 0, order, coefficient: weights[k], offset: [frame.step(position - points[axis][node]), 0, 0] }));
}

/** Gathers what is wanted of each line, and solves its network once for all of that. */
class LineWeights {
    private readonly wanted = new Map<readonly number[], { axis: number; ends: number[]; targets: Quantity[]; rows: SparseRow[][]; places: Map<number, number> }>();
    private readonly copies = new Map<readonly number[], readonly number[]>();

    constructor(private readonly site: Site, private readonly networks: Networks, private readonly circuit: Circuit) {}

    /** The ends whose slopes are data. Their columns follow the members'. */
    slopedEnds(axis: number, members: readonly number[]): number[] {
        return this.entry(axis, members).ends;
    }

    /** The same line, as one that has no slopes among its data. */
    withoutSlopes(axis: number, members: readonly number[]): readonly number[] {
        const copy = this.copies.get(members) ?? [...members];
        this.copies.set(members, copy);
        this.entry(axis, copy).ends = [];
        return copy;
    }

    /** The row's weights are filled in by `finish`. */
    add(axis: number, members: readonly number[], node: number, span: Span, order: number, columns: readonly number[]): number {
        const { targets, rows, places } = this.entry(axis, members), key = 5 * span.id + order, row = { columns, values: [] };
        const place = places.get(key) ?? places.set(key, targets.push(meanOver(this.site, axis, node, span, order)) - 1).get(key) as number;
        (rows[place] ??= []).push(row);
        return this.circuit.add(row);
    }

    finish(): void {
        this.wanted.forEach(({ axis, ends, targets, rows }, members) => targets.length > 0 && this.networks.weigh({ ...onLine(axis, members), data: ends.map(end => derivative(end, 1)), targets })
            .forEach((weights, k) => rows[k].forEach(row => { row.values = weights; })));
    }

    private entry(axis: number, members: readonly number[]): NonNullable<ReturnType<LineWeights['wanted']['get']>> {
        const { wanted, site } = this;
        if (!wanted.has(members)) {
            wanted.set(members, { axis, ends: lineThrough(axis, members, site.slopeAt).slopes.map(({ place }) => members[place]), targets: [], rows: [], places: new Map() });
        }
        return wanted.get(members) as ReturnType<LineWeights['entry']>;
    }
}

/** The slope along an axis at a node, as a column. */
function slopeColumns(site: Site, circuit: Circuit): (node: number, axis: number) => number {
    const known = new Map<number, number>();
    return (node, axis) => known.get(3 * node + axis)
        ?? known.set(3 * node + axis, circuit.add(site.slopeAt(node, axis) ?? site.explicit(along(axis, 1), [node])[node])).get(3 * node + axis) as number;
}

/** The product of the lines' networks, on a rectangle or a box. It is kept in its factors. */
export function byTensorProduct(site: Site, networks: Networks, lineOf: LineOf): Reader {
    const lattice = latticeOf(site.request.nodes, site.lines);
    return (asks, circuit) => {
        const weights = new LineWeights(site, networks, circuit), slopeOf = slopeColumns(site, circuit);
        const known = new Map<readonly number[], Map<string, { columns: number[]; rows: Map<number, number> }>>();
        /** @param sloped the axis along which the field has been differentiated first, if any */
        const read = (ask: Ask, axis: number, node: number, sloped = -1): number => {
            if (axis < 0) {
                return sloped < 0 ? node : slopeOf(node, sloped);
            }
            const { probe: { spans }, orders } = ask, members = lineOf(axis, node) as number[];
            if (orders[axis] === 0 && isAt(spans[axis], lattice.points[axis][node], gapAt(lattice, axis, node))) {
                return read(ask, axis - 1, node, sloped);
            }
            const byRest = known.get(members) ?? known.set(members, new Map()).get(members) as NonNullable<ReturnType<typeof known.get>>;
            const key = spans.slice(0, axis).reduce((text, { id }, other) => `${text} ${5 * id + orders[other]}`, `${sloped}`), own = 5 * spans[axis].id + orders[axis];
            // No condition gives a slope's own slope, so there the values alone are data.
            const line = sloped < 0 ? members : weights.withoutSlopes(axis, members);
            const entry = byRest.get(key) ?? {
                rows: new Map<number, number>(),
                columns: [...members.map(member => read(ask, axis - 1, member, sloped)), ...weights.slopedEnds(axis, line).map(end => read(ask, axis - 1, end, axis))],
            };
            byRest.set(key, entry);
            return entry.rows.get(own) ?? entry.rows.set(own, weights.add(axis, line, node, spans[axis], orders[axis], entry.columns)).get(own) as number;
        };
        const found = asks.map(ask => (Math.max(...ask.orders) > 2 || ask.probe.spans.some((_, axis) => !lineOf(axis, ask.probe.node)) ? undefined : read(ask, ask.probe.spans.length - 1, ask.probe.node)));
        weights.finish();
        return found;
    };
}

/**
 * Networks along the lines, and polynomials across them.
 * @param local gives each slope from the cell's own three nodes
 */
export function byLineNetworks(site: Site, networks: Networks, lineOf: LineOf, local?: Networks): Reader {
    const lattice = latticeOf(site.request.nodes, site.lines);
    return (asks, circuit) => {
        const weights = new LineWeights(site, networks, circuit), slopeOf = slopeColumns(site, circuit), columns = new Map<readonly number[], number[]>();
        const rule: Along = (axis, node, span, order) => {
            const members = lineOf(axis, node);
            if (!members || order > 2 || members.length < (networks.basis.free ? 5 : 3)) {
                return undefined;
            }
            if (local && order > 0) {
                const place = Math.min(Math.max(members.indexOf(node), 1), members.length - 2), three = members.slice(place - 1, place + 2);
                // The first target is the whole balance, which shows the floor.
                const [, values] = local.weigh({ ...onLine(axis, three, three[1]), judged: true, data: [], targets: [meanCurvature(site, axis, three), meanOver(site, axis, node, span, order)] });
                return circuit.add({ columns: three, values });
            }
            columns.set(members, columns.get(members) ?? [...members, ...weights.slopedEnds(axis, members).map(end => slopeOf(end, axis))]);
            return weights.add(axis, members, node, span, order, columns.get(members) as number[]);
        };
        const found = byLines(lattice, () => rule, 5)(asks, circuit);
        weights.finish();
        return found;
    };
}

function meanCurvature(site: Site, axis: number, three: readonly number[]): Quantity {
    const x = three.map(node => site.request.nodes.points[axis][node]), { points, weights } = gaussRule(4);
    return meanOver(site, axis, three[1], { id: 0, weights, positions: points.map(share => (x[0] + x[1] + share * (x[2] - x[0])) / 2) }, 2);
}
