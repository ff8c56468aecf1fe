import { counted, errorAt, fieldKey, fieldTerms, primitivesOf, sidesOf, type Diagnostic, type Part, type Problem, type Relation, type Unknown } from '../../language/index.js';
import { affinity, fillSlots, redundantIn, slotsOf, tangentialTriple, type Slot } from '../assembly/slots.js';
import { structureOf, type Structure } from '../assembly/structure.js';
import { formatPoint } from '../failure.js';
import { type Geometry, measuredParts, patchesOf } from '../geometry/boundary.js';
import { isInterface, isOnPart, type Patch } from '../geometry/domain.js';

/** Every stretch of the boundary needs its conditions, no fewer and no more. */
export function checkConditions(problem: Problem, geometry: Geometry): Diagnostic[] {
    const { domain, rules } = geometry;
    const structure = structureOf(problem);
    const slots = slotsOf(structure);
    const diagnostics = checkParts(problem, geometry);
    const near = (patch: Patch): string => formatPoint(patch.sample.point, domain.dimension, domain.size);
    /** How to write the part, and how to say which stretch of it is meant. */
    const describe = (patch: Patch): { name?: string; phrase: string } => {
        const name = nameOf(problem, patch);
        const narrowed = problem.boundary.some(rule => rule.where && rule.parts.some(part => isOnPart(domain, patch, part)));
        const { kind, range } = patch.sources[0].primitive;
        return { name: narrowed ? undefined : name, phrase: !name ? `the ${kind} of line ${range.start.line + 1}, near ${near(patch)}`
            : narrowed ? `'${name}' near ${near(patch)}` : `'${name}'` };
    };
    const bare = new Map<number, Patch[]>();
    const crowded = new Set<Relation>();
    domain.patches.forEach((patch: Patch, index) => {
        if (patch.twin !== undefined) {
            return;
        }
        const all = rules[index].flatMap(rule => rule.conditions);
        const idle = redundantIn(tangentialTriple(all, patch.sample), patch.sample.normal);
        const conditions = all.filter((_, k) => k !== idle);
        const { extra, lacking } = judge(structure, slots, conditions);
        if (lacking !== undefined) {
            bare.set(lacking, [...bare.get(lacking) ?? [], patch]);
        } else if (extra && !crowded.has(extra)) {
            const advice = rules[index].length > 1
                ? ` Line ${conditions[0].range.start.line + 1} already gives one; 'rest' means whatever no other line names.` : '';
            const needed = slots.filter(slot => slot.required || (structure.orders[slot.field] > 0 && slot.field !== structure.pressure)).length;
            crowded.add(extra);
            diagnostics.push(errorAt(extra.range, conditions.length > needed
                ? `Too many conditions: ${describe(patch).phrase} has ${conditions.length === 2 ? 'two' : conditions.length}, but needs ${counted(needed, 'condition')}.${advice}`
                : `On ${describe(patch).phrase}, this condition repeats another or is on an unknown that takes no more.${advice}`, 'extra-condition'));
        }
    });
    for (const [field, patches] of bare) {
        const unknown = problem.unknowns.find(({ fields }) => fields.includes(field)) as Unknown;
        const described = patches.map(describe);
        const phrases = [...new Set(described.map(({ phrase }) => phrase))];
        const list = phrases.length > 8 ? `${phrases.slice(0, 6).join(', ')} and ${phrases.length - 6} more parts` : phrases.join(', ');
        const untouched = patches.every(patch => rules[(domain.patches as readonly Patch[]).indexOf(patch)].length === 0);
        const target = patches.length === domain.patches.filter((patch: Patch) => patch.twin === undefined).length ? 'boundary' : (phrases.length === 1 || !untouched ? described[0].name : undefined) ?? 'rest';
        const [name, zero] = untouched && unknown.fields.length > 1 ? [unknown.name, `(${unknown.fields.map(() => 0).join(', ')})`]
            : [problem.fields[field], '0'];
        diagnostics.push(errorAt(unknown.range, structure.orders[field] > 3
            ? `'${name}' is of fourth order, so it needs two boundary conditions on ${list}, such as 'on ${target}: ${name} = ${zero}, dn(${name}) = ${zero}'.`
            : `'${name}' has no boundary condition on ${list}. Add one, such as 'on ${target}: ${name} = ${zero}'.`, 'missing-condition'));
    }
    return diagnostics.length > 0 ? diagnostics : checkOddOrders(problem, structure, geometry);
}

/** The first condition that fits no slot, and the field of the first slot that needs one. */
function judge(structure: Structure, slots: Slot[], given: Relation[]): { extra?: Relation; lacking?: number } {
    const loneTerm = ({ residual }: Relation): string | undefined => (fieldTerms([residual]).length === 1 ? fieldKey(fieldTerms([residual])[0]) : undefined);
    const distinct = given.filter((condition, i) => !loneTerm(condition) || given.findIndex(other => loneTerm(other) === loneTerm(condition)) === i);
    const affinities = distinct.map(condition => slots.map(slot => affinity(structure, condition, slot)));
    // Of two that would do, the earlier stays.
    const filled = slots.length > 0 ? fillSlots(affinities, k => -k) : [];
    const placed = [...distinct.keys()].filter(k => affinities[k][filled[k]] !== undefined);
    return {
        extra: given.at(slots.length) ?? given.find(condition => !placed.includes(distinct.indexOf(condition))),
        lacking: slots.find(({ required }, slot) => required && !placed.some(k => filled[k] === slot))?.field,
    };
}

/** In 1D an equation of odd order takes its conditions unevenly from the two ends, so only their total can be checked. */
function checkOddOrders(problem: Problem, { orders }: Structure, { domain, rules }: Geometry): Diagnostic[] {
    if (problem.periodic.length > 0) {
        return [];
    }
    const needed = orders.reduce((total, order) => total + order);
    // How many a first-order transient takes depends on which way it flows.
    const unchecked = domain.dimension > 1 || orders.every(order => order % 2 === 0) || orders.includes(0)
        || (problem.solve.name === 'transient' && orders.includes(1));
    const counts = rules.map(own => own.flatMap(rule => rule.conditions).length);
    const wrong = unchecked ? undefined : counts.flatMap((count, end) => (end % 2 === 0 ? [count + counts[end + 1]] : [])).find(total => total !== needed);
    const message = `Equations of this order need ${counted(needed, 'boundary condition')} over the two ends, but there ${wrong === 1 ? 'is' : 'are'} ${wrong}.`;
    return wrong === undefined ? [] : [errorAt(problem.equations[0].range, message, wrong < needed ? 'missing-condition' : 'extra-condition')];
}

function checkParts(problem: Problem, geometry: Geometry): Diagnostic[] {
    const isEmpty = (part: Part): boolean => patchesOf(geometry, part).length === 0;
    const isInner = (part: Part): boolean => patchesOf(geometry, part).every(patch => isInterface(geometry.domain.patches[patch]));
    const absent = [...problem.boundary.flatMap(rule => rule.parts).filter(part => part.kind !== 'rest' && isInner(part)), ...measuredParts(problem).filter(isEmpty)];
    const idle = problem.boundary.filter(rule => !geometry.rules.some(rules => rules.includes(rule)) && !rule.parts.some(part => absent.includes(part)));
    return [
        ...absent.map(part => errorAt(part.range, `No stretch of '${part.text}' lies on the boundary of the domain.`, 'empty-part')),
        ...idle.map((rule): Diagnostic =>
            (rule.where ? errorAt(rule.range, "The 'where' test holds on no stretch of these parts, so the condition applies nowhere.", 'empty-part')
            : { severity: 'warning', message: "The other lines name the whole boundary, so nothing is left for 'rest'.",
                range: rule.range, code: 'empty-part' })),
    ];
}

/** The shortest way to write a patch's part, if it has a name. */
function nameOf(problem: Problem, { sources }: Patch): string | undefined {
    const shapes = primitivesOf(problem.domain.shape);
    const { primitive: { label }, side } = sources.find(source => shapes.includes(source.primitive)) ?? sources[0];
    if (side && label) {
        return `${label}.${side}`;
    }
    return side === undefined ? label : shapes.filter(shape => sidesOf(shape).includes(side)).length === 1 ? side : undefined;
}
