// The boundary of a mesh. Its inner nodes are not used.
import { type Drawing, type Figure, Unreadable } from '../../../language/index.js';
import { lazily } from '../../algebra/memo.js';
import { solidFigure } from '../../geometry/shell.js';
import { outlineFigure, straight, type Stroke } from '../../geometry/strokes.js';
import { sizeOf } from '../../geometry/welding.js';
import type { GmshMesh, MeshElement } from './gmsh.js';

/** The corners of each face, by an element's dimension and its number of corners. */
const faceCorners: Record<string, number[][]> = {
    '2 3': [[0, 1], [1, 2], [2, 0]], '2 4': [[0, 1], [1, 2], [2, 3], [3, 0]],
    '3 4': [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]], '3 5': [[0, 3, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]],
    '3 6': [[0, 2, 1], [3, 4, 5], [0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]], '3 8': [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]],
};

interface Face {
    corners: number[];
    /** Of a curved edge. */
    middle?: number;
    /** The elements that it bounds. */
    owners: MeshElement[];
}

const keyOf = (corners: readonly number[]): string => corners.toSorted((a, b) => a - b).join();

export function meshDrawing({ points, elements: listed }: GmshMesh, scale: number, stamp: string): Drawing {
    const all = [...points.values()], isFlat = all.length === 0 || sizeOf(all.map(([, , z]) => [z - all[0][2]])) <= 1e-9 * sizeOf(all), dimension = isFlat ? 2 : 3;
    const elements = distinct(listed), cells = elements.filter(element => element.dimension === dimension), skin = elements.filter(element => element.dimension === dimension - 1);
    const named = new Map(skin.map(({ nodes, corners, names }) => [keyOf(nodes.slice(0, corners)), names])), faces = new Map<string, Face>();
    for (const cell of cells) {
        faceCorners[`${dimension} ${cell.corners}`].forEach((places, k) => {
            const corners = places.map(place => cell.nodes[place]), key = keyOf(corners), isQuadratic = isFlat && [6, 8, 9].includes(cell.nodes.length) && cell.nodes.length < 3 * cell.corners;
            (faces.get(key) ?? faces.set(key, { corners, middle: isQuadratic ? cell.nodes[cell.corners + k] : undefined, owners: [] }).get(key))?.owners.push(cell);
        });
    }
    const at = (node: number): number[] => {
        const point = points.get(node);
        if (!point) {
            throw new Unreadable(`an element has the node ${node}, which it does not list`);
        }
        return point.slice(0, dimension).map(place => place * scale);
    };
    const figureOf = (name?: string): Figure => {
        const rim = cells.length === 0 ? skin.map(({ nodes, corners }): Face => ({ corners: nodes.slice(0, corners), middle: isFlat && nodes.length === 3 ? nodes[2] : undefined, owners: [] }))
            : [...faces.values()].filter(({ owners }) => owners.filter(({ names }) => !name || names.includes(name)).length === 1);
        const sidesOf = ({ corners }: Face): string[] => named.get(keyOf(corners)) ?? [], own = `${stamp} ${name}`;
        if (isFlat) {
            return outlineFigure(rim.map(face => edgeOf(face.corners.map(at), face.middle === undefined ? undefined : at(face.middle), sidesOf(face), face.owners.map(({ names }) => names).sort().join('|'))), own);
        }
        return solidFigure(rim.flatMap(face => face.corners.slice(2).map((corner, k) => ({ corners: [face.corners[0], face.corners[k + 1], corner].map(at), sides: sidesOf(face) }))), own);
    };
    return { dimension, whole: lazily(figureOf), regions: new Map([...new Set(cells.flatMap(({ names }) => names))].map(name => [name, lazily(() => figureOf(name))])) };
}

/** Format 2 lists an element once for each of its groups. */
function distinct(elements: readonly MeshElement[]): MeshElement[] {
    const found = new Map<string, MeshElement>();
    for (const element of elements) {
        const key = element.nodes.join(), earlier = found.get(key);
        found.set(key, earlier ? { ...element, names: [...new Set([...earlier.names, ...element.names])] } : element);
    }
    return [...found.values()];
}

/** Through three points it is the arc of a circle, which is what a second-order mesh most often stands for. */
function edgeOf([from, to]: number[][], middle: number[] | undefined, sides: string[], group: string): Stroke {
    const centre = from.map((place, axis) => (place + to[axis]) / 2), rise = centre.map((place, axis) => (middle?.[axis] ?? place) - place);
    const bulge = 2 * Math.hypot(...rise) / Math.hypot(to[0] - from[0], to[1] - from[1]), weight = (1 - bulge ** 2) / (1 + bulge ** 2);
    return !(bulge > 1e-7 && bulge < 0.9) ? straight(from, to, sides, group)
        : { sides, group, segment: [[from[0], from[1], 1], [centre[0] + rise[0] * (1 + weight) / weight, centre[1] + rise[1] * (1 + weight) / weight, weight], [to[0], to[1], 1]] };
}
