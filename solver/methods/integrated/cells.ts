// Control volumes, read from networks that span more than a line.
import { totalOrder } from '../../../language/index.js';
import { combinedRows, type SparseRow } from '../../algebra/sparse.js';
import { axes, vectorBy } from '../../geometry/vectors.js';
import { type Ask, pointsOf, type Reader } from '../../volumes/probes.js';
import { isAsPublished } from './basis.js';
import type { Quantity } from './networks.js';
import { axisOf, type Site } from './site.js';

/** A derivative comes from the network of its own axis, and a value on a face from that of the face. Within a cell it is the mean of all. None gives a mixed derivative. */
export function networksFor({ probe: { axis, spans }, orders }: Ask): number[] {
    return totalOrder(orders) > 0 ? [axisOf(orders)].filter(own => own >= 0) : axis >= 0 ? [axis] : axes.slice(0, spans.length);
}

/** One network's share of what is asked. */
export function shareOf({ frame, request: { nodes: { points } } }: Site, ask: Ask, network: number): Quantity {
    const { probe, probe: { node }, orders } = ask, share = 1 / networksFor(ask).length;
    return pointsOf(probe).map(({ place, weight }) => ({
        node, network, order: totalOrder(orders), coefficient: share * weight, offset: vectorBy(axis => (axis < place.length ? frame.step(place[axis] - points[axis][node]) : 0)),
    }));
}

/**
 * Rows from one network for each axis, solved one at a time.
 * @param weigh gives nothing if that axis has no network
 */
export function fromEachAxis(site: Site, asks: readonly Ask[], weigh: (axis: number, targets: Quantity[]) => SparseRow[] | undefined): (SparseRow | undefined)[] {
    // The networks' own cell means would give some rough modes a negative mass.
    const parts = asks.map((): SparseRow[] => []), wanted = asks.map(ask => (ask.plain ? [] : networksFor(ask)));
    for (const axis of axes) {
        const own = [...asks.keys()].filter(i => wanted[i].includes(axis));
        (own.length > 0 ? weigh(axis, own.map(i => shareOf(site, asks[i], 0))) : undefined)?.forEach((row, k) => parts[own[k]].push(row));
    }
    return parts.map((rows, i) => (rows.length < Math.max(1, wanted[i].length) ? undefined : rows.length === 1 ? rows[0] : combinedRows(rows.map(row => [1, row]))));
}

/**
 * Each cell is read by a stencil of its own. A face that two share takes the mean.
 * @param hostOf cells with one host are read together
 */
export function byStencils(serve: (host: number, asks: Ask[]) => (SparseRow | undefined)[], hostOf = (node: number): number => node): Reader {
    return (asks, circuit) => {
        const byHost = new Map<number, number[]>(), found: (number | undefined)[] = new Array(asks.length);
        asks.forEach(({ probe: { node, other = node } }, i) => new Set([hostOf(node), hostOf(other)]).forEach(host => (byHost.get(host) ?? byHost.set(host, []).get(host))?.push(i)));
        byHost.forEach((own, host) => serve(host, own.map(i => asks[i])).forEach((row, k) => {
            const first = found[own[k]], column = row && circuit.add(row);
            found[own[k]] = first === undefined || column === undefined ? first ?? column : circuit.add({ columns: [first, column], values: [0.5, 0.5] });
        }));
        return found;
    };
}

export function keepsOwnFaces({ choice }: Site, rather = false): boolean {
    return choice.options.faces === undefined ? rather || isAsPublished(choice) : choice.options.faces === 'own';
}
