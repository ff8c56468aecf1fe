// Compact stencils for equations of fourth order (Hoang-Trieu, Mai-Duy and Tran-Cong, 2012).
import { type Choice, totalOrder } from '../../../language/index.js';
import { needsGrid } from '../fd.js';
import { badChoice, type Discretisation, type Method, type Outline, type Request, solvablePrincipal } from '../method.js';
import { checkWidths } from './basis.js';
import { withSlopes } from './biharmonic-slopes.js';
import { onFivePoints } from './biharmonic-wide.js';
import { byAxes, withSplines } from './by-axes.js';
import { compactLines } from './combined.js';
import { onGrids } from './family.js';
import { weighIntegrated } from './lone.js';
import { Site } from './site.js';

/** By dimension, the default first. */
const sizes = [[5, 3], [25, 9, 13]];

function sizeOf({ options }: Choice, dimension: number): number {
    return options.stencil as number | undefined ?? sizes[dimension - 1][0];
}

function lacks(outline: Outline): string | undefined {
    return needsGrid(outline) ?? (outline.order < 4 ? 'is for equations of fourth order' : outline.domain.dimension > 2 ? 'has no third dimension' : undefined);
}

function check(choice: Choice, { domain: { dimension } }: Outline): void {
    checkWidths(choice);
    if (!sizes[dimension - 1].includes(sizeOf(choice, dimension))) {
        throw badChoice(choice, `In ${dimension}D the 'stencil' is ${dimension === 1 ? '3 or 5' : '9, 13 or 25'}.`);
    }
}

function discretise(choice: Choice, request: Request): Discretisation {
    const site = new Site(choice, request), size = sizeOf(choice, request.nodes.domain.dimension), { flux, data } = choice.options;
    const principal = solvablePrincipal(choice, request, "Use 'irbf_high' or 'rbffd'."), sloped = size === 3 || size === 9;
    // Other fields of a system may be of a lower order.
    if (!principal || totalOrder(principal.derivatives[0]) < 4) {
        return { ...withSplines(site, byAxes(site, compactLines(site, false)), 4), ...site.summary({ stencil: size }) };
    }
    return {
        ...(sloped ? withSlopes(site, principal) : onFivePoints(site, principal, size === 13)),
        erratic: size === 13, ...site.summary({ stencil: size, flux: sloped ? undefined : flux, data: data === 'operator' ? undefined : data }),
    };
}

export const irbfBiharmonic: Method = {
    ...onGrids(0.25), lacks, check, discretise, separate: true, takesCompact: true,
    weigh: (choice, stencil) => weighIntegrated(choice, stencil, { times: 4, nested: stencil.points.length === 13 }),
};
