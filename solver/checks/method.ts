import { type Choice, defaultChoice, type Problem, quotedList } from '../../language/index.js';
import { orderOf } from '../assembly/structure.js';
import { countNodes, nodeChoice } from '../drivers/layouts.js';
import { schemeOf, staysOnLines } from '../drivers/time/schemes.js';
import { Failure, unlessFailed, type Warn } from '../failure.js';
import type { Domain } from '../geometry/domain.js';
import { needsGrid } from '../methods/fd.js';
import { methods } from '../methods/index.js';
import { badChoice, isVolume, type Outline, readsGrid } from '../methods/method.js';
import { checkAdiMethod } from './adi.js';
import { lackOfJoins } from './joins.js';
import { checkMotionMethod } from './motion.js';
import { checkSize } from './size.js';

function outlineFor(problem: Problem, domain: Domain, method: Choice): Outline {
    const layout = nodeChoice(problem, method);
    return { domain, layout, count: countNodes(layout, domain), order: Math.min(4, Math.max(...problem.equations.map(orderOf))), 
        explicit: schemeOf(problem)?.explicit, fields: problem.fields.length };
}

function lackOf(choice: Choice, outline: Outline): string | undefined {
    const forms = readsGrid(choice) && needsGrid(outline);
    return methods[choice.name].lacks?.(outline, choice) ?? (forms ? `with ${isVolume(choice) ? "'form: volume'" : "'upwind'"} ${forms}` : undefined);
}

function checkForms(choice: Choice): void {
    const { upwind, ...options } = choice.options, idle = ['quadrature', 'faces', 'tensor'].find(name => options[name] !== undefined) ?? (options.diffusion === 'local' ? 'diffusion' : undefined);
    if (idle && !isVolume(choice)) {
        throw badChoice(choice, `'${idle}' is for control volumes. Add 'form: volume', or leave it out.`);
    }
    if (upwind === 'element' && (choice.name !== 'irbf_element' || options.compact || isVolume(choice))) {
        throw badChoice(choice, "'upwind: element' is for the slopes of 'irbf_element', by collocation. Use 'upwind: deferred'.");
    }
}

/** Refuses a method that cannot represent the problem, with the names of those that can, and then checks its arguments and its size. */
export function checkMethod(problem: Problem, domain: Domain, choice: Choice, warn: Warn): void {
    const byLines = problem.solve.options.scheme === 'adi';
    if (byLines) {
        checkAdiMethod(choice);
    }
    const outline = outlineFor(problem, domain, choice), lack = lackOfJoins(problem, domain, choice) ?? (byLines ? needsGrid(outline) : undefined) ?? (staysOnLines(problem) ? undefined : lackOf(choice, outline));
    if (lack) {
        const able = Object.keys(methods).map(name => defaultChoice('method', name)).filter(other => canTake(problem, domain, other)).map(({ name }) => name);
        const advice = byLines && /grid/.test(lack) ? "It must have one for 'scheme: adi'; 'scheme: crank_nicolson' takes any nodes" : able.length === 0 ? 'Leave that out' : `As it stands, this problem can be solved by ${quotedList(able)}`;
        throw new Failure('input', `'${choice.name}' ${lack}. ${advice}.`, choice.implied ? problem.solve.range : choice.range, /at most/.test(lack) ? 'limit' : 'method');
    }
    checkForms(choice);
    checkMotionMethod(problem, choice);
    methods[choice.name].check(choice, outline, warn);
    checkSize(problem, choice, outline);
}

/** Too many nodes for it are a failure, and so an answer of no. */
function canTake(problem: Problem, domain: Domain, choice: Choice): boolean {
    return unlessFailed(() => !lackOfJoins(problem, domain, choice) && !lackOf(choice, outlineFor(problem, domain, choice))) ?? false;
}
