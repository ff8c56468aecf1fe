import { createHash } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Lasting } from './results-panel.js';

/** Raise it when `Lasting` changes. Results can be found again, so those of another shape are dropped. */
const shape = 1;
const [pause, mostBytes] = [500, 200e6];

/** Keeps the results of open panels on disk, so that a reload brings them back. */
export class Shelf {
    private readonly timers = new Map<string, NodeJS.Timeout>();

    constructor(private readonly folder: string) {}

    /** Without `lasting`, it clears the place. A failure costs only a solve after the next reload. */
    put(source: string, lasting?: Lasting): void {
        // A reload must never find half a file. The solver's `writeWhole` is out of the extension's reach, and would block it.
        const write = async (file: string): Promise<void> => {
            const bytes = lasting && serialize(lasting);
            await mkdir(this.folder, { recursive: true });
            await (bytes && bytes.length <= mostBytes ? writeFile(`${file}.draft`, bytes).then(() => rename(`${file}.draft`, file)) : rm(file, { force: true }));
        };
        clearTimeout(this.timers.get(source));
        this.timers.set(source, setTimeout(() => void write(this.fileOf(source)).catch(() => undefined), pause));
    }

    get(source: string): Promise<Lasting | undefined> {
        // Cloning gives each array its own buffer, where all would share the file's.
        const own = (value: unknown): unknown => (ArrayBuffer.isView(value) ? (value as Float64Array).slice() : Array.isArray(value) ? value.map(own)
            : value && typeof value === 'object' ? copies.get(value) ?? copies.set(value, Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, own(entry)]))).get(value) : value), copies = new Map<object, unknown>();
        return readFile(this.fileOf(source)).then(bytes => own(deserialize(bytes)) as Lasting).catch(() => undefined);
    }

    private fileOf(source: string): string {
        return path.join(this.folder, `${createHash('sha256').update(source).digest('hex').slice(0, 32)}.${shape}`);
    }
}
