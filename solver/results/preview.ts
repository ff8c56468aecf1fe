// The domain and its nodes before any solve, from as much of the file as checks.
import { defaultChoice, type Files, type Overrides, readSource } from '../../language/index.js';
import { checkSource } from '../checks/check.js';
import type { Kept } from '../drivers/kept.js';
import { countNodes, generateNodes, nodeChoice } from '../drivers/layouts.js';
import { gatherCloud, inner, type Vector } from '../geometry/vectors.js';
import type { BoundaryPart, NodePlot } from '../protocol.js';

/** Past this, the default nodes stand in, so that the picture keeps up with typing. */
const mostNodes = 20_000;
const fallbacks: Overrides['only'][] = [undefined, ['Param', 'Let', 'Region', 'Domain', 'Nodes'], ['Param', 'Let', 'Region', 'Domain'], ['Param', 'Region', 'Domain']];
/** Right, up and toward the eye, for a solid. */
const sight: Vector[] = [[0.825, -0.565, 0], [0.282, 0.413, 0.866], [-0.489, -0.715, 0.5]];

export function previewOf(text: string, parameters: Overrides['parameters'], files: Files | undefined, kept: Kept): NodePlot | null {
    const built = fallbacks.reduce<ReturnType<typeof checkSource>['built']>((found, only) => found ?? checkSource(readSource(text, { parameters, only }, files)).built, undefined);
    if (!built) {
        return null;
    }
    const { problem, problem: { dimension }, geometry, geometry: { domain, rules } } = built, own = nodeChoice(problem, problem.methods[0]), isLarge = countNodes(own, domain) > mostNodes;
    const nodes = generateNodes(problem, isLarge ? { ...defaultChoice('nodes', 'scattered'), range: own.range } : own, geometry, () => undefined, kept), { contacts, facets } = nodes.boundary;
    const shown = dimension < 3 ? [...nodes.spacing.keys()] : [...contacts.keys()].filter(node => contacts[node].some(({ normal }) => inner(normal, sight[2]) > 0)), points = gatherCloud(nodes.points, shown);
    const lines = text.split(/\r\n?|\n/), parts = new Map<string, BoundaryPart>();
    const partOf = (patch: number): BoundaryPart => {
        const rule = rules[patch].findLast(({ conditions }) => !conditions.some(({ joins }) => joins)), range = rule && /\bon\b/.test(lines[rule.range.start.line]) ? rule.range : undefined;
        const label = range ? lines[range.start.line].slice(range.start.character, range.end.line > range.start.line ? undefined : range.end.character)
            : rules[patch].length > 0 ? 'joined, or on the axis' : 'no condition';
        return parts.get(label) ?? parts.set(label, { label, lines: range && [range.start.line + 1, range.end.line + 1], nodes: [], links: [] }).get(label) as BoundaryPart;
    };
    shown.forEach((node, place) => new Set(contacts[node]?.map(({ patch }) => partOf(patch))).forEach(part => part.nodes.push(place)));
    facets.forEach(({ patch, start, end }) => partOf(patch).links.push(start, end));
    const [x, y] = dimension < 3 ? points : sight.map(way => points[0].map((_, i) => inner(way, [points[0][i], points[1][i], points[2][i]])));
    return {
        kind: 'nodes', x, y, bare: dimension !== 2, boundaryCount: Math.min(shown.length, contacts.length),
        title: `${nodes.count.toLocaleString('en-US')} nodes${isLarge ? ', in place of the many that the file asks for' : ''}`,
        parts: [...parts.values()].sort((a, b) => (a.lines?.[0] ?? lines.length + 1) - (b.lines?.[0] ?? lines.length + 1)),
    };
}
