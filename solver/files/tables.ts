import { axisNames } from '../../language/index.js';
import { rowCount, type SparseMatrix } from '../algebra/sparse.js';
import type { Solution } from '../drivers/run.js';
import { finalColumns } from './columns.js';
import type { Pieces } from './write.js';

/** The language's names hold no comma, quote or sign, so a heading needs no quoting and cannot start a formula. */
export function* csvOf(solution: Solution): Pieces {
    const { problem, nodes } = solution.setting;
    const components = finalColumns(solution).flatMap(column => column.components);
    const columns = [...nodes.points.slice(0, problem.dimension), ...components.map(({ values }) => values)];
    const order = [...nodes.spacing.keys()];
    yield `${[...axisNames.slice(0, problem.dimension), ...components.map(({ name }) => name)].join(',')}\n`;
    for (const node of problem.dimension === 1 ? order.sort((a, b) => columns[0][a] - columns[0][b]) : order) {
        yield `${columns.map(values => values[node]).join(',')}\n`;
    }
}

export function* matrixMarketOf(matrix: SparseMatrix): Pieces {
    const { rowStart, columns, values } = matrix;
    yield `%%MatrixMarket matrix coordinate real general\n${rowCount(matrix)} ${rowCount(matrix)} ${values.length}\n`;
    for (let row = 0; row < rowCount(matrix); row++) {
        for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
            yield `${row + 1} ${columns[at] + 1} ${values[at]}\n`;
        }
    }
}
