import type { Choice, Problem } from '../../language/index.js';
import { orderOf } from '../assembly/structure.js';
import { nodeChoice } from '../drivers/layouts.js';
import type { Domain } from '../geometry/domain.js';
import { methods } from '../methods/index.js';
import { readsGrid } from '../methods/method.js';

/** Where the nodes follow it anyway, the edge of a source is better made an interface than averaged over. */
export function takesEveryRegion(problem: Problem): boolean {
    const { name, options } = nodeChoice(problem, problem.methods[0]);
    return problem.solve.name !== 'transient' && problem.dimension < 3 && !problem.flow && problem.periodic.length === 0 && problem.equations.every(equation => orderOf(equation) === 2)
        && (name === 'adaptive' || (options.grading === true && !options.refine)) && problem.methods.every(choice => choice.name === 'rbffd' && !readsGrid(choice) && choice.options.support === 'nearest');
}

/** Whether a method's stencils reach round a periodic seam. Any other joins its two sides by conditions. */
export function wraps(choice: Choice): boolean {
    return methods[choice.name].wraps === true && !readsGrid(choice);
}

/** Why a method cannot take the problem's interfaces or seams, to follow its name. */
export function lackOfJoins(problem: Problem, domain: Domain, choice: Choice): string | undefined {
    const { name, options } = nodeChoice(problem, choice), isPeriodic = problem.periodic.length > 0;
    if ((domain.zones || isPeriodic) && (options.refine || name === 'halton' || problem.solve.options.scheme === 'adi' || readsGrid(choice))) {
        return `cannot take ${domain.zones ? 'a material interface' : 'periodic parts'} with ${readsGrid(choice) ? "'form: volume' or 'upwind'" : options.refine ? "'refine'" : name === 'halton' ? "'halton' nodes" : "'scheme: adi'"}`;
    }
    return domain.zones && !methods[choice.name].takesMaterials ? 'cannot keep its stencils to one side of a material interface'
        : isPeriodic && !wraps(choice) && (problem.flow || problem.equations.some(equation => orderOf(equation) % 2 === 1)) ? 'takes periodic parts only for equations of even order, and not for flows' : undefined;
}
