import { counted, Unreadable } from '../../../language/index.js';
import { type Facet, refuseManyTriangles } from '../../geometry/shell.js';
import { decodeText } from '../text.js';
import { partNames } from './names.js';

/** A binary file may start with "solid" too, so its length decides. The solids of a text file are its parts. */
export function stlFacets(bytes: Uint8Array): Facet[] {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength), count = bytes.length >= 84 ? view.getUint32(80, true) : 0, spare = bytes.length - 84 - 50 * count;
    if (count > 0 && spare >= 0 && spare < 50) {
        refuseManyTriangles(count);
        return Array.from({ length: count }, (_, k) => ({ sides: [], corners: [1, 2, 3].map(corner => [0, 1, 2].map(axis => view.getFloat32(84 + 50 * k + 12 * corner + 4 * axis, true))) }));
    }
    if (!/facet|endsolid/i.test(Buffer.from(bytes.subarray(0, 4000).filter(Boolean)).toString('latin1'))) {
        throw new Unreadable(count > 0 ? `it is not a whole STL file: its heading promises ${counted(count, 'triangle')}, but it has room for ${Math.floor((bytes.length - 84) / 50)}` : 'it is not an STL file');
    }
    const facets: Facet[] = [], solids = new Set<string>();
    let sides: string[] = [], corners: number[][] = [];
    decodeText(bytes).split('\n').forEach((line, index) => {
        const [word, ...rest] = line.trim().split(/\s+/), keyword = word.toLowerCase();
        if (keyword === 'solid') {
            sides = partNames(rest.join(' '));
            solids.add(sides.join());
        } else if (keyword === 'vertex') {
            corners.push(rest.map(number => Number(number.replace(',', '.'))));
        } else if (keyword === 'endloop') {
            if (corners.length !== 3 || !corners.every(corner => corner.length === 3 && corner.every(Number.isFinite))) {
                throw new Unreadable(`the facet that ends on line ${index + 1} does not have three vertices of three numbers`);
            }
            refuseManyTriangles(facets.push({ corners, sides }));
            corners = [];
        }
    });
    return solids.size > 1 ? facets : facets.map(facet => ({ ...facet, sides: [] }));
}
