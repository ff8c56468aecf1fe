import { defaultChoice, type Choice, type Problem } from '../../language/index.js';
import { orderOf } from '../assembly/structure.js';
import { schemeOf } from '../drivers/time/schemes.js';
import type { Warn } from '../failure.js';
import type { Geometry } from '../geometry/boundary.js';
import type { Domain } from '../geometry/domain.js';
import { checkGridSize, gridNodes } from './grid.js';
import type { NodeSet, Taste } from './node-set.js';
import { scatteredCount, scatteredNodes } from './scattered.js';

interface NodeLayout {
    /** Refuses a set that would pass the limit, without making it. */
    check(domain: Domain, choice: Choice): void;
    generate(geometry: Geometry, choice: Choice, warn: Warn, taste: Taste): NodeSet;
}

/** One for each entry of the catalogue. */
const layouts: Record<string, NodeLayout> = {
    scattered: { check: scatteredCount, generate: scatteredNodes },
    grid: { check: checkGridSize, generate: gridNodes },
};

export function nodeChoice(problem: Problem): Choice {
    return problem.nodes ?? { ...defaultChoice('nodes', 'scattered'), range: problem.domain.range };
}

export function checkNodes(problem: Problem, domain: Domain): void {
    layouts[nodeChoice(problem).name].check(domain, nodeChoice(problem));
}

export function generateNodes(problem: Problem, geometry: Geometry, warn: Warn): NodeSet {
    return layouts[nodeChoice(problem).name].generate(geometry, nodeChoice(problem), warn, tasteOf(problem));
}

/** The finest spacing limits an explicit step, and round-off grows with its fourth power in a fourth derivative. */
function tasteOf(problem: Problem): Taste {
    const scheme = schemeOf(problem);
    const touchy = scheme?.explicit || problem.equations.some(equation => orderOf(equation) > 2);
    return { deepest: scheme?.explicit ? 1 : touchy || scheme ? 30 : Infinity, share: touchy && problem.dimension === 1 ? 0.25 : 1 };
}
