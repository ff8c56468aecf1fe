import { statSync } from 'node:fs';
import path from 'node:path';
import { type Drawing, extensionOf, type Files, limits, type PointList, quotedList, type Table, Unreadable } from '../../../language/index.js';
import { lazily } from '../../algebra/memo.js';
import { solidFigure } from '../../geometry/shell.js';
import { outlineFigure, type Stroke } from '../../geometry/strokes.js';
import { causeOf, decodeText, FileError, readBytes } from '../text.js';
import { dxfStrokes } from './dxf.js';
import { readGmsh } from './gmsh.js';
import { meshDrawing } from './meshes.js';
import { csvStrokes, pointsIn, tableIn } from './sheets.js';
import { stlFacets } from './stl.js';
import { svgStrokes } from './svg.js';

type Reader<T> = (bytes: Uint8Array, stamp: string) => T;

function outlineReader(strokesIn: (text: string) => Stroke[]): (scale: number) => Reader<Drawing> {
    return scale => (bytes, stamp) => {
        const strokes = strokesIn(decodeText(bytes)).map((stroke): Stroke => ({ ...stroke, segment: stroke.segment.map(([x, y, weight]) => [scale * x, scale * y, weight]) }));
        const names = [...new Set(strokes.flatMap(({ sides }) => sides))];
        return { dimension: 2, whole: lazily(() => outlineFigure(strokes, stamp)),
            regions: new Map(names.map(name => [name, lazily(() => outlineFigure(strokes.filter(({ sides }) => sides.includes(name)), `${stamp} ${name}`))])) };
    };
}

const drawingReaders: Record<string, ((scale: number) => Reader<Drawing>) | undefined> = {
    '.svg': outlineReader(svgStrokes), '.dxf': outlineReader(dxfStrokes), '.csv': outlineReader(csvStrokes), '.tsv': outlineReader(csvStrokes), '.txt': outlineReader(csvStrokes),
    '.stl': scale => (bytes, stamp) => {
        const facets = stlFacets(bytes).map(({ corners, sides }) => ({ sides, corners: corners.map(corner => corner.map(place => place * scale)) }));
        return { dimension: 3, whole: lazily(() => solidFigure(facets, stamp)), regions: new Map() };
    },
    '.msh': scale => (bytes, stamp) => {
        if (/\$MeshFormat\s+\S+ 1 /.test(Buffer.from(bytes.subarray(0, 100)).toString('latin1'))) {
            throw new Unreadable('it is a binary mesh. Save it as an ASCII one');
        }
        return meshDrawing(readGmsh(decodeText(bytes)), scale, stamp);
    },
};

/** A problem is lowered for each run and at each keystroke, so the latest files are kept as they were read. */
const recent = new Map<string, unknown>();
const mostKept = 16;

/** The files that a problem in a folder names. */
export class Folder implements Files {
    /** Those that have been read, which no export may replace. */
    readonly inputs = new Set<string>();

    constructor(private readonly folder: string) {}

    drawing(name: string, scale: number): Drawing {
        const reader = drawingReaders[extensionOf(name)];
        if (!reader) {
            throw new Unreadable(`Cannot take a shape from "${name}": its name must end in ${quotedList(Object.keys(drawingReaders))}.`);
        }
        const { dimension, whole, regions } = this.read(name, `drawing ${scale}`, reader(scale));
        return { dimension, whole: () => naming(name, whole), regions: new Map([...regions].map(([region, figure]) => [region, () => naming(name, figure)])) };
    }

    table(name: string): Table {
        return this.read(name, 'table', (bytes, stamp) => tableIn(decodeText(bytes), stamp));
    }

    points(name: string, dimension: number): PointList {
        return { ...this.read(name, `points ${dimension}`, (bytes, stamp) => pointsIn(decodeText(bytes), stamp, dimension)), name };
    }

    private read<T>(name: string, purpose: string, reader: Reader<T>): T {
        return naming(name, () => {
            // Merely looking at a share on another machine would hand it the user's credentials.
            if (/^[/\\]{2}/.test(name)) {
                throw new Unreadable('it is on another machine. Copy it beside the problem');
            }
            const file = path.resolve(this.folder, name.replaceAll('\\', '/')), { size, mtimeMs, ctimeMs } = statSync(file), stamp = [file, size, mtimeMs, ctimeMs, purpose].join(' ');
            const found = recent.get(stamp) ?? reader(readBytes(file, limits.fileBytes), stamp);
            recent.delete(stamp);
            [...recent.set(stamp, found).keys()].slice(0, -mostKept).forEach(old => recent.delete(old));
            this.inputs.add(file);
            return found as T;
        });
    }
}

function naming<T>(name: string, work: () => T): T {
    try {
        return work();
    } catch (error) {
        throw error instanceof Unreadable || error instanceof FileError || Object.hasOwn(error as object, 'errno') ? new Unreadable(`Cannot use "${name}": ${causeOf(error)}.`) : error;
    }
}
