import type { Choice } from '../../../language/index.js';
import type { Discretisation, Method, Request } from '../method.js';
import { byAxes, withSplines } from './by-axes.js';
import { alongLines } from './family.js';
import { lineByLine, networkRowsOn, threePoints } from './line-rows.js';
import { weighIntegrated } from './lone.js';
import { Site } from './site.js';

const habit = { times: 2, beta: 1 };

function discretise(choice: Choice, request: Request): Discretisation {
    const site = new Site(choice, request), networks = site.networks(habit);
    const operators = byAxes(site, { rows: lineByLine(site, networks.basis.free ? 5 : 3, networkRowsOn(networks)), guide: threePoints(site) });
    return { ...withSplines(site, operators, 4), ...site.summary() };
}

/** One integrated network along each grid line (Mai-Duy and Tran-Cong, 2010). */
export const irbfLine: Method = { ...alongLines(1 / 8), discretise, weigh: (choice, stencil) => weighIntegrated(choice, stencil, habit, { onLines: true }) };
