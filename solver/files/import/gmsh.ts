// The ASCII formats 2.2, 4.0 and 4.1 of Gmsh (Geuzaine and Remacle, 2009).
import { Unreadable } from '../../../language/index.js';
import { partNames } from './names.js';

export interface MeshElement {
    dimension: number;
    /** Its corners first. */
    nodes: number[];
    corners: number;
    /** Its physical groups. */
    names: string[];
}

export interface GmshMesh {
    points: Map<number, number[]>;
    elements: MeshElement[];
}

/** The dimension, the corners and the types of each kind of element, whatever its order. */
const kinds: [number, number, number[]][] = [[0, 1, [15]], [1, 2, [1, 8, 26, 27, 28]], [2, 3, [2, 9, 20, 21, 22, 23, 24, 25]], [2, 4, [3, 10, 16, 36, 37, 38]],
    [3, 4, [4, 11, 29, 30, 31]], [3, 8, [5, 12, 17, 92, 93]], [3, 6, [6, 13, 18]], [3, 5, [7, 14, 19]]];

/** The lines of one section, read in turn. */
class Section {
    private at: number;

    constructor(private readonly lines: readonly string[], private readonly name: string) {
        this.at = lines.indexOf(`$${name}`);
    }

    get exists(): boolean {
        return this.at >= 0;
    }

    text(): string {
        do {
            this.at++;
        } while (this.lines[this.at] === '');
        if (this.lines[this.at]?.startsWith('$') ?? true) {
            throw new Unreadable(`its section $${this.name} ends too soon, on line ${this.at + 1}`);
        }
        return this.lines[this.at];
    }

    numbers(least = 1): number[] {
        const numbers = this.text().split(/\s+/).map(word => Number(word.replace(',', '.')));
        if (numbers.length < least || !numbers.every(Number.isFinite)) {
            throw new Unreadable(`line ${this.at + 1} should hold ${least} numbers or more`);
        }
        return numbers;
    }

    /** A count that the file cannot have room for makes no list. */
    repeat<T>(count: number, read: (index: number) => T): T[] {
        return Array.from({ length: Math.min(count, this.lines.length) }, (_, index) => read(index));
    }
}

export function readGmsh(text: string): GmshMesh {
    const lines = text.split('\n').map(line => line.trim());
    const [format, physical, entities, nodes, cells] = ['MeshFormat', 'PhysicalNames', 'Entities', 'Nodes', 'Elements'].map(name => new Section(lines, name)), [version] = format.exists ? format.numbers() : [0];
    if (!(version >= 2 && version < 5) || !nodes.exists || !cells.exists) {
        throw new Unreadable(version >= 2 && version < 5 ? 'it holds no mesh. Mesh the model before saving it' : 'it is not a Gmsh mesh of format 2 or 4');
    }
    const given = new Map(physical.repeat(physical.exists ? physical.numbers()[0] : 0, () => /^(\d+)\s+(\d+)\s+"?(.*?)"?$/.exec(physical.text()) ?? []).map(([, dimension, tag, name]) => [`${dimension} ${tag}`, name]));
    const namesOf = (dimension: number, tags: readonly number[]): string[] => partNames(...tags.filter(Boolean).map(Math.abs).map(tag => given.get(`${dimension} ${tag}`) ?? `physical${tag}`));
    const element = (type: number, members: number[], names: (dimension: number) => string[]): MeshElement => {
        const [dimension, corners] = kinds.find(([, , types]) => types.includes(type)) ?? [];
        if (dimension === undefined || corners === undefined || members.length < corners) {
            throw new Unreadable(`it has an element of type ${type} that cannot be read. Mesh it at first or second order`);
        }
        return { dimension, corners, nodes: members, names: names(dimension) };
    };
    if (version < 3) {
        const known = new Map<string, string[]>();
        return {
            points: new Map(nodes.repeat(nodes.numbers()[0], () => nodes.numbers(4)).map(([tag, ...point]) => [tag, point.slice(0, 3)])),
            elements: cells.repeat(cells.numbers()[0], () => cells.numbers(4)).map(([, type, tags, ...rest]) => element(type, rest.slice(tags), dimension => {
                const key = `${dimension} ${tags && rest[0]}`;
                return known.get(key) ?? known.set(key, namesOf(dimension, rest.slice(0, Math.min(1, tags)))).get(key) as string[];
            })),
        };
    }
    const isOld = version < 4.05, groups = new Map((entities.exists ? entities.numbers(4) : []).flatMap((count, dimension) => entities.repeat(count, () => {
        const [tag, ...rest] = entities.numbers(5), [groupCount, ...tags] = rest.slice(dimension === 0 && !isOld ? 3 : 6);
        return [`${dimension} ${tag}`, namesOf(dimension, tags.slice(0, groupCount))] as const;
    })));
    const points = nodes.repeat(nodes.numbers(2)[0], () => {
        const count = nodes.numbers(4)[3];
        return isOld ? nodes.repeat(count, () => nodes.numbers(4)) : nodes.repeat(count, () => nodes.numbers()[0]).map(tag => [tag, ...nodes.numbers(3)]);
    }).flat();
    const elements = cells.repeat(cells.numbers(2)[0], () => {
        const [first, second, type, count] = cells.numbers(4), names = groups.get(isOld ? `${second} ${first}` : `${first} ${second}`) ?? [];
        return cells.repeat(count, () => element(type, cells.numbers(2).slice(1), () => names));
    }).flat();
    return { points: new Map(points.map(([tag, ...point]) => [tag, point.slice(0, 3)])), elements };
}
