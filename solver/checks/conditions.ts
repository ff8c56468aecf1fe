import { counted, errorAt, primitivesOf, sidesOf, type Diagnostic, type Part, type Problem } from '../../language/index.js';
import { formatPoint } from '../failure.js';
import { measuresOf, patchesOf, type Geometry } from '../geometry/boundary.js';
import { isOnPart, type Patch } from '../geometry/domain.js';

/** Every stretch of the boundary needs its conditions, no fewer and no more. */
export function checkConditions(problem: Problem, geometry: Geometry): Diagnostic[] {
    const { domain, rules } = geometry;
    const needed = problem.fields.length;
    const diagnostics = checkParts(problem, geometry);
    const near = (patch: Patch): string => formatPoint(patch.sample.point, domain.dimension, domain.size);
    /** How to write the part, and how to say which stretch of it is meant. */
    const describe = (patch: Patch): { name?: string; phrase: string } => {
        const name = nameOf(problem, patch);
        const narrowed = problem.boundary.some(rule => rule.where && rule.parts.some(part => isOnPart(domain, patch, part)));
        const { kind, range } = patch.sources[0].primitive;
        return { name: narrowed ? undefined : name, phrase: !name ? `the ${kind} of line ${range.start.line + 1}, near ${near(patch)}` : narrowed ? `'${name}' near ${near(patch)}` : `'${name}'` };
    };
    const bare: Patch[] = [];
    const crowded = new Set<unknown>();
    domain.patches.forEach((patch: Patch, index) => {
        const conditions = rules[index].flatMap(rule => rule.conditions);
        if (conditions.length < needed) {
            bare.push(patch);
        } else if (conditions.length > needed && !crowded.has(conditions[needed])) {
            const [first, extra] = [conditions[0], conditions[needed]];
            const advice = rules[index].length > 1 ? ` Line ${first.range.start.line + 1} already gives one; 'rest' means whatever no other line names.` : '';
            crowded.add(extra);
            diagnostics.push(errorAt(extra.range, `Too many conditions: ${describe(patch).phrase} has ${conditions.length === 2 ? 'two' : conditions.length}, but needs ${counted(needed, 'condition')}.${advice}`, 'extra-condition'));
        }
    });
    if (bare.length > 0) {
        const [unknown] = problem.unknowns;
        const described = bare.map(describe);
        const phrases = [...new Set(described.map(({ phrase }) => phrase))];
        const list = phrases.length > 8 ? `${phrases.slice(0, 6).join(', ')} and ${phrases.length - 6} more parts` : phrases.join(', ');
        const target = problem.boundary.length === 0 ? 'boundary' : phrases.length === 1 ? described[0].name ?? 'rest' : 'rest';
        diagnostics.push(errorAt(unknown.range, `'${unknown.name}' has no boundary condition on ${list}. Add one, such as 'on ${target}: ${unknown.name} = 0'.`, 'missing-condition'));
    }
    return diagnostics;
}

function checkParts(problem: Problem, geometry: Geometry): Diagnostic[] {
    const measured = measuresOf(problem).flatMap(measure => ('place' in measure && measure.place.kind === 'parts' ? measure.place.parts : []));
    const isEmpty = (part: Part): boolean => patchesOf(geometry, part).length === 0;
    const absent = [...problem.boundary.flatMap(rule => rule.parts).filter(part => part.kind !== 'rest'), ...measured].filter(isEmpty);
    const idle = problem.boundary.filter(rule => !geometry.rules.some(rules => rules.includes(rule)) && !rule.parts.some(part => absent.includes(part)));
    return [
        ...absent.map(part => errorAt(part.range, `No stretch of '${part.text}' lies on the boundary of the domain.`, 'empty-part')),
        ...idle.map((rule): Diagnostic => (rule.where ? errorAt(rule.range, "The 'where' test holds on no stretch of these parts, so the condition applies nowhere.", 'empty-part')
            : { severity: 'warning', message: "The other lines name the whole boundary, so nothing is left for 'rest'.", range: rule.range, code: 'empty-part' })),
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
