// Both sides of an interface or of a periodic seam have nodes at the same places.
import { type Domain, isInterface, type Patch } from '../geometry/domain.js';
import type { SpaceDomain } from '../geometry/space-domain.js';
import { difference, moved, opposite, unit, type Vector } from '../geometry/vectors.js';
import type { BoundaryNodes, Contact } from './node-set.js';
import { PointTree } from './point-tree.js';

/** In the domain's tolerances. */
const nudges = [0.002, 0.1, 10, 100];

/** Gives each material its own copy of a node, just within it so that every test of position agrees, and links each contact to its twin. */
export function withTwins(domain: Domain, given: BoundaryNodes): BoundaryNodes {
    const patches: readonly Patch[] = domain.patches;
    if (!domain.zones && patches.every(({ twin }) => twin === undefined)) {
        return given;
    }
    const shared = domain.dimension === 3 ? withBothSides(domain, given) : given, nodes: BoundaryNodes = { points: [], contacts: [], facets: [] };
    const copies = shared.contacts.map((contacts, node) => new Map([...new Set(contacts.map(({ patch }) => patches[patch].zone))].map(zone => {
        const own = contacts.filter(({ patch }) => patches[patch].zone === zone).map(contact => ({ ...contact }));
        nodes.points.push(nudged(domain, shared.points[node], own, zone));
        return [zone, nodes.contacts.push(own) - 1];
    })));
    const copyOf = (node: number, patch: number): number => copies[node].get(patches[patch].zone) as number, tree = new PointTree(domain.box);
    nodes.facets = shared.facets.map(facet => ({ ...facet, start: copyOf(facet.start, facet.patch), end: copyOf(facet.end, facet.patch) }));
    nodes.points.forEach(point => tree.add(point));
    nodes.contacts.forEach((contacts, node) => contacts.forEach(contact => {
        const { twin, seam } = patches[contact.patch], count = twin === undefined ? 0 : tree.search(moved(nodes.points[node], seam?.shift ?? [0, 0, 0], 1), 1000 * domain.tolerance);
        contact.twin = tree.found.subarray(0, count).find(other => patches[nodes.contacts[other][0].patch].zone === patches[twin as number].zone);
        if (twin !== undefined && contact.twin === undefined) {
            throw new Error('a node of an interface or a seam has no twin');
        }
    }));
    return nodes;
}

function nudged(domain: Domain, point: Vector, contacts: readonly Contact[], zone: number): Vector {
    const { zones, tolerance } = domain, inward = unit(contacts.reduce((total: Vector, { normal }) => difference(total, normal), [0, 0, 0]));
    // In a cusp the normals cancel, and the way in is along the walls.
    const ways = [inward, ...contacts.flatMap(({ normal }): Vector[] => [opposite(normal), [normal[1], -normal[0], 0], [-normal[1], normal[0], 0]])];
    return (zones && ways.flatMap(way => nudges.map(nudge => moved(point, way, nudge * tolerance))).find(place => domain.contains(place) && zones(place) === zone)) ?? point;
}

/** In 3D nodes are made on one side only. */
function withBothSides(domain: SpaceDomain, given: BoundaryNodes): BoundaryNodes {
    const { patches } = domain, shifts = [...new Set(patches.flatMap(({ seam }) => (seam && !seam.follows ? [seam.shift.join()] : [])))];
    const isOn = (contacts: readonly Contact[], shift: string, follows: boolean): Vector | undefined => contacts.map(({ patch }) => patches[patch].seam)
        .find(seam => seam?.follows === follows && (follows ? opposite(seam.shift) : seam.shift).map(part => part + 0).join() === shift)?.shift;
    const nodes = shifts.reduce((all, shift) => all.filter(({ contacts }) => !isOn(contacts, shift, true)).flatMap(node => {
        const way = isOn(node.contacts, shift, false), point = way && moved(node.point, way, 1);
        return point ? [node, { point, contacts: domain.contactsAt(point) }] : [node];
    }), given.points.map((point, node) => ({ point, contacts: given.contacts[node] })));
    return { points: nodes.map(({ point }) => point), facets: [], contacts: nodes.map(({ contacts }) =>
        contacts.flatMap(contact => (isInterface(patches[contact.patch]) ? [contact, { patch: contact.patch + 1, normal: opposite(contact.normal) }] : contact))) };
}
