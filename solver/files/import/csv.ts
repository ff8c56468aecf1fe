// Columns of numbers, as spreadsheets and people save them.
import Papa from 'papaparse';
import { counted, limits, Unreadable } from '../../../language/index.js';

export interface Sheet {
    /** The last line of words before the numbers, in lower case and without units. */
    headings: string[];
    rows: { line: number; cells: (number | string)[] }[];
}

const plain = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;
/** Whole thousands set apart by a mark, and perhaps decimals after the other mark. */
const grouped = { '.': /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ',': /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };

function tidied(cell: string): string {
    const text = cell.replace(/[\u200B-\u200D\u2060\uFEFF]/g, '').normalize('NFKC').trim().replace(/[−–‐‑]/g, '-').replace(/^'(?=[-+.\d])|^="(.*)"$/, '$1').replace(/^\(([\d.,]+)\)$/, '-$1');
    return /^[+-]?\d{1,3}([ '’]\d{3})+([.,]\d*)?$/.test(text) ? text.replace(/[ '’]/g, '') : text;
}

function numberIn(cell: string, point: '.' | ','): number | undefined {
    const bare = grouped[point].test(cell) ? cell.replaceAll(point === '.' ? ',' : '.', '') : cell, text = point === '.' ? bare : bare.includes('.') ? '' : bare.replace(',', '.');
    return plain.test(text) ? Number(text.replace(/d/i, 'e')) : undefined;
}

function isNumeric(cell: string): boolean {
    return (numberIn(cell, '.') ?? numberIn(cell, ',')) !== undefined;
}

function split(lines: readonly string[], delimiter: string): string[][] {
    return lines.map(line => (delimiter === ' ' ? line.trim().split(/\s+/) : line.includes('"') ? Papa.parse<string[]>(line.replace(/(^|[,;|]) +"/g, '$1"'), { delimiter }).data[0] ?? [] : line.split(delimiter)).map(tidied));
}

/** The one that gives the most rows of numbers. Commas come late, since they may be decimal. */
function delimiterOf(lines: readonly string[], columns: number): string {
    const sample = lines.filter(line => /\d/.test(line)).slice(0, 200), delimiters = ['\t', ';', '|', ' ', ','];
    const scores = delimiters.map(delimiter => split(sample, delimiter).filter(cells => cells.filter(isNumeric).length >= (delimiter === ',' ? columns : Math.max(2, columns))).length);
    return columns === 1 && Math.max(...scores.slice(0, -1)) < scores[4] / 2 && !lines.some(line => /[a-z"]\s*,/i.test(line)) ? ';' : delimiters[scores.indexOf(Math.max(...scores))];
}

/** Throws where no number settles it, and one reads differently either way. */
function decimalMarkOf(rows: readonly { line: number; cells: string[] }[], delimiter: string): '.' | ',' {
    const numeric = rows.flatMap(({ line, cells }) => cells.filter(isNumeric).map(cell => ({ line, cell })));
    const [point, comma] = (['.', ','] as const).map(mark => numeric.find(({ cell }) => numberIn(cell, mark === '.' ? ',' : '.') === undefined));
    const doubtful = point || comma ? undefined : numeric.find(({ cell }) => cell.includes(',') || (delimiter === ';' && cell.includes('.')));
    if (point && comma) {
        throw new Unreadable(`it mixes decimal marks: line ${point.line} has '${point.cell}', and line ${comma.line} has '${comma.cell}'. Use one of them`);
    }
    if (doubtful) {
        throw new Unreadable(`'${doubtful.cell}' on line ${doubtful.line} could have decimals, or be in thousands. Save it with decimal points, commas between columns, and no mark for thousands`);
    }
    return comma ? ',' : '.';
}

/** @param columns how many numbers a row must have */
export function readSheet(text: string, columns: number): Sheet {
    const lines = text.split('\n', limits.tableRows + 1001).map(line => (/^\s*(#|\/\/|%|sep=)/.test(line) ? '' : line));
    if (lines.length > limits.tableRows + 1000) {
        throw new Unreadable(`it has more than the limit of ${counted(limits.tableRows, 'row')}`);
    }
    const delimiter = delimiterOf(lines, columns), all = split(lines, delimiter).map((cells, index) => ({ line: index + 1, cells })).filter(({ cells }) => cells.some(Boolean));
    const isData = ({ cells }: (typeof all)[0]): boolean => cells.filter(isNumeric).length >= columns, words = (cells: string[]): number => cells.filter(cell => cell && !isNumeric(cell)).length;
    // A title may hold a date or a number, but not as few words as the rows that follow.
    const typical = all.filter(isData).at(Math.floor(all.filter(isData).length / 2)), first = all.findIndex(row => isData(row) && words(row.cells) <= Math.max(1, words(typical?.cells ?? [])));
    if (first < 0) {
        throw new Unreadable(`it has no row of ${counted(columns, 'number')}`);
    }
    const above = all[first - 1];
    if (above?.cells.length === all[first].cells.length && above.cells.some(isNumeric) && !isData(above)) {
        throw new Unreadable(`line ${above.line} could be a title, or a row that lacks a number. Mend it, or start it with '#'`);
    }
    const headings = above?.cells ?? [], isNote = ({ cells }: (typeof all)[0]): boolean => cells.join() === headings.join();
    const last = all.findLastIndex(({ cells }) => cells.some(isNumeric)), body = all.slice(first, last + 1).filter(row => !isNote(row)), mark = decimalMarkOf(body, delimiter);
    const widths = new Set(body.map(({ cells }) => cells.findLastIndex(isNumeric))), width = Math.max(...widths) + 1;
    if (delimiter === ',' && body.every(({ cells }) => cells.every(cell => !cell.includes('.'))) && width > (headings.length > 1 ? headings.length : widths.size > 1 || width === 2 * columns ? columns : width)) {
        throw new Unreadable(`line ${body.find(({ cells }) => cells.findLastIndex(isNumeric) === width - 1)?.line} has ${width} numbers, so its commas may be both decimal and between columns. Save it with semicolons between columns, or with decimal points`);
    }
    return {
        headings: headings.map(heading => heading.toLowerCase().replace(/\s*[([/].*|[\s_](mm|cm|m|in)$/, '').trim()),
        rows: body.map(({ line, cells }) => ({ line, cells: cells.map(cell => numberIn(cell, mark) ?? cell) })),
    };
}

/** The places of the columns with these headings, or else of the first that hold numbers. */
export function columnsOf({ headings, rows }: Sheet, names: readonly string[]): number[] {
    const named = names.map(name => headings.indexOf(name)), numeric = [...rows[0].cells.keys()].filter(column => typeof rows[0].cells[column] === 'number');
    const counts = numeric.length > names.length && rows.every(({ cells }, k) => cells[numeric[0]] === Number(rows[0].cells[numeric[0]]) + k) && ['', '#', 'id', 'index', 'no', 'no.', 'row'].includes(headings[numeric[0]]);
    return named.includes(-1) ? numeric.slice(Number(counts)).slice(0, names.length) : named;
}

export function numbersOf({ rows }: Sheet, columns: readonly number[]): number[][] {
    return rows.map(({ line, cells }) => columns.map(column => {
        const cell = cells[column];
        if (typeof cell !== 'number' || !Number.isFinite(cell)) {
            throw new Unreadable(`line ${line} has ${cell ? `'${String(cell).slice(0, 40)}'` : 'nothing'} in column ${column + 1}, where a number should be`);
        }
        return cell;
    }));
}
