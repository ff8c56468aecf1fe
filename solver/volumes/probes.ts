import type { Orders } from '../../language/index.js';
import type { Circuit } from '../algebra/circuit.js';
import { Memo } from '../algebra/memo.js';

/** A mean over some positions along one axis. Equal spans are one object. */
export interface Span {
    id: number;
    positions: readonly number[];
    weights: readonly number[];
}

/** A mean over a face or a cell, or one point of it: a span for each axis. */
export interface Probe {
    /** Whose cell it belongs to, and the neighbour that shares it. */
    node: number;
    other?: number;
    /** The axis that its face is normal to; −1 within a cell. */
    axis: number;
    spans: readonly Span[];
}

export interface Ask {
    probe: Probe;
    orders: Orders;
    /** It is of a rate, which a network over several lines leaves to polynomials. */
    plain: boolean;
}

/** Enters a combination of a field's values for each ask that it can serve, and gives their columns. */
export type Reader = (asks: readonly Ask[], circuit: Circuit) => (number | undefined)[];

export interface CellReading {
    read: Reader;
    /** Gauss points, if the file does not say. */
    quadrature: number;
    /** Each cell keeps the fluxes of its own stencil. */
    ownFaces?: boolean;
    /** It couples whole lines, so differences must guide the solve. */
    wide?: boolean;
    /** A guide of its own. */
    guide?: Reader;
    /** How many nodes away, in 1D, the neighbours are between which a node's balance is taken. By default 1. */
    reach?(node: number): number;
}

let spansMade = 0;

export class Spans {
    private readonly known = new Memo<Span>();

    of(positions: readonly number[], weights: readonly number[] = [1]): Span {
        return this.known.get(positions, () => ({ id: spansMade++, positions, weights }));
    }
}

/** The axis along which an ask is chiefly read: that of its highest derivative, or else of its face. */
export function mainAxis({ probe: { axis }, orders }: Ask): number {
    return axis >= 0 && orders[axis] === Math.max(...orders) ? axis : orders.indexOf(Math.max(...orders));
}

/** Each reader takes what those before it left. */
export function inTurn(...readers: Reader[]): Reader {
    return (asks, circuit) => readers.reduce((found: (number | undefined)[], read) => {
        const left = [...asks.keys()].filter(i => found[i] === undefined);
        (left.length > 0 ? read(left.map(i => asks[i]), circuit) : []).forEach((column, k) => { found[left[k]] = column; });
        return found;
    }, new Array(asks.length));
}

/** The points of a probe, with their weights. */
export function pointsOf({ spans }: Probe): { place: number[]; weight: number }[] {
    return spans.reduce((all: { place: number[]; weight: number }[], { positions, weights }) =>
        all.flatMap(({ place, weight }) => positions.map((position, k) => ({ place: [...place, position], weight: weight * weights[k] }))), [{ place: [], weight: 1 }]);
}
