// What a CSV file may hold.
import { axisNames, type PointList, type Table, Unreadable } from '../../../language/index.js';
import { straight, type Stroke } from '../../geometry/strokes.js';
import { columnsOf, numbersOf, readSheet } from './csv.js';
import { partNames } from './names.js';

export function tableIn(text: string, stamp: string): Table {
    // No heading has these names, so the first two columns of numbers are taken.
    const sheet = readSheet(text, 2), rows = numbersOf(sheet, columnsOf(sheet, ['\0', '\0'])).map(([place, value], k) => ({ place, value, line: sheet.rows[k].line })).sort((a, b) => a.place - b.place);
    const clash = rows.findIndex((row, k) => row.place === rows[k - 1]?.place && row.value !== rows[k - 1].value), distinct = rows.filter((row, k) => row.place !== rows[k - 1]?.place);
    if (clash >= 0 || distinct.length < 2) {
        throw new Unreadable(clash < 0 ? 'a table needs two rows at least' : `lines ${rows[clash - 1].line} and ${rows[clash].line} give different values at ${rows[clash].place}`);
    }
    return { stamp, places: Float64Array.from(distinct, ({ place }) => place), values: Float64Array.from(distinct, ({ value }) => value) };
}

export function pointsIn(text: string, stamp: string, dimension: number): Omit<PointList, 'name'> {
    const sheet = readSheet(text, dimension);
    return { stamp, points: numbersOf(sheet, columnsOf(sheet, axisNames.slice(0, dimension))), lines: sheet.rows.map(({ line }) => line) };
}

/** A loop ends where its first point comes again, and the last closes by itself. A word in a row names the edge that starts there. */
export function csvStrokes(text: string): Stroke[] {
    const sheet = readSheet(text, 2), points = numbersOf(sheet, columnsOf(sheet, ['x', 'y'])), strokes: Stroke[] = [];
    const names = sheet.rows.map(({ cells }) => partNames(...cells.filter(cell => typeof cell === 'string'))), isPlain = points.length <= 200 && names.every(own => own.length === 0);
    for (let first = 0, k = 0; k < points.length; k++) {
        const next = points[k + 1] ?? points[first];
        if (next.join() !== points[k].join()) {
            strokes.push(straight(points[k], next, isPlain ? [`edge${strokes.length + 1}`] : names[k]));
            if (next.join() === points[first].join()) {
                // The row that closes a loop may itself be repeated.
                for (k++; points[k + 1]?.join() === next.join();) {
                    k++;
                }
                first = k + 1;
            }
        }
    }
    return strokes;
}
