import type { Table } from '../problem.js';

/** Operations take numbers alone, so a table goes by its place here. */
const tables: Table[] = [];

export function numberOf(table: Table): number {
    const known = tables.findIndex(({ stamp }) => stamp === table.stamp);
    return known < 0 ? tables.push(table) - 1 : known;
}

export function tableNumbered(number: number): Table {
    return tables[number];
}

/** Of the intervals between ascending places, the one that holds a place, or else the nearest. */
export function intervalAt(places: ArrayLike<number>, place: number): number {
    let low = 0;
    for (let span = places.length - 1; span > 1; span -= span >> 1) {
        low += places[low + (span >> 1)] <= place ? span >> 1 : 0;
    }
    return low;
}

/** A derivative of the straight lines through a table's rows. Past its ends it keeps their values. */
export function tabulated(number: number, order: number, place: number): number {
    const { places, values } = tables[number], low = intervalAt(places, place);
    const slope = (values[low + 1] - values[low]) / (places[low + 1] - places[low]), within = Math.min(Math.max(place, places[low]), places[low + 1]);
    return order === 0 ? values[low] + slope * (within - places[low]) : Number(order === 1 && within === place) * slope;
}
