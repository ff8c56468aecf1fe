import { limits } from '../../../language/index.js';
import { lineCounts } from '../../nodes/grid.js';
import { needsGrid } from '../fd.js';
import type { Method, Outline } from '../method.js';
import { checkWidths, isAsPublished } from './basis.js';

/**
 * What the integrated methods on grids have in common.
 * @param published the clearance in the method's paper
 * @param points the grid's, by dimension, where the file names none
 */
export function onGrids(published: number, points = [101, 41, 13]): Pick<Method, 'defaultNodes' | 'clearance' | 'check' | 'lacks'> {
    return {
        check: checkWidths, lacks: needsGrid,
        defaultNodes: dimension => ({ name: 'grid', options: { cells: points[dimension - 1] - 1 } }),
        clearance: choice => (isAsPublished(choice) ? published : 0.25),
    };
}

/** The same for those that couple whole lines. */
export function alongLines(published: number): ReturnType<typeof onGrids> {
    return { ...onGrids(published), lacks: outline => needsGrid(outline) ?? tooLong(outline) };
}

export function tooLong({ domain, layout }: Outline): string | undefined {
    const longest = Math.max(...lineCounts(domain, layout));
    return longest > limits.lineNodes ? `couples every node of a grid line with every other, and so takes at most ${limits.lineNodes.toLocaleString('en-US')} on one, `
        + `not ${longest.toLocaleString('en-US')}. Use fewer points` : undefined;
}
