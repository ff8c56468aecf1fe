import type { Choice } from '../../../language/index.js';
import { everyNode, type NodeSet } from '../../nodes/node-set.js';
import type { CellReading } from '../../volumes/probes.js';
import { badChoice, type Discretisation, type Method, type Request } from '../method.js';
import { byReader } from '../sampling.js';
import { isAsPublished } from './basis.js';
import { isGridPoint } from './blocks.js';
import { byAxes, withSplines } from './by-axes.js';
import { alongLines } from './family.js';
import { byLineNetworks, byTensorProduct, wholeLines } from './line-cells.js';
import { lineByLine, networkRowsOn, threePoints } from './line-rows.js';
import { weighIntegrated } from './lone.js';
import { Networks } from './networks.js';
import { Site } from './site.js';

const habit = { times: 2, beta: 1 };

function isBox({ count, grid }: NodeSet): boolean {
    return count === grid?.lines.reduce((product, { length: lines }) => product * lines, 1);
}

function cellsOf(site: Site, networks: Networks): CellReading & { tensor: boolean } {
    const { request: { nodes }, choice, choice: { options: { diffusion, tensor: asked } } } = site, lineOf = wholeLines(site);
    const fits = isBox(nodes) && everyNode(nodes).every(node => isGridPoint(site, node)), tensor = asked as boolean | undefined ?? (fits && diffusion === 'line');
    if (tensor && (!fits || diffusion === 'local')) {
        throw badChoice(choice, `'tensor: true' needs ${fits ? "'diffusion: line'" : 'a rectangle or a box'}. Leave it out.`);
    }
    const local = diffusion === 'local' ? site.networks({ times: 2, prefix: 'local_' }) : undefined;
    return { read: tensor ? byTensorProduct(site, networks, lineOf) : byLineNetworks(site, networks, lineOf, local), quadrature: local ? 1 : 3, wide: true, ownFaces: local !== undefined, tensor };
}

function discretise(choice: Choice, request: Request): Discretisation {
    const site = new Site(choice, request), networks = site.networks(habit), { dimension } = request.nodes.domain;
    const operators = byAxes(site, { rows: lineByLine(site, networks.basis.free ? 5 : 3, networkRowsOn(networks)), guide: threePoints(site) });
    const plain = withSplines(site, operators, 4), cells = site.hasCells ? cellsOf(site, networks) : undefined, { diffusion } = choice.options;
    const whole = cells && dimension === 1 && isAsPublished(choice) ? byLineNetworks(site, networks, wholeLines(site)) : undefined;
    return {
        ...plain, cells, interpolate: fields => (whole ? byReader(fields, plain.interpolate(fields), site.around, whole) : plain.interpolate(fields)),
        ...site.summary({ diffusion: diffusion === 'local' ? diffusion : undefined, tensor: dimension > 1 ? cells?.tensor : undefined }),
    };
}

/** One integrated network along each grid line (Mai-Duy and Tran-Cong, 2010). */
export const irbfLine: Method = {
    ...alongLines(1 / 8), discretise, readsCells: (_, order) => order <= 2, weigh: (choice, stencil) => weighIntegrated(choice, stencil, habit, { onLines: true }),
};
