import { closeSync, existsSync, mkdirSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { causeOf, FileError } from './text.js';

/** A file's content in pieces, since a large one would not fit in a string. */
export type Pieces = Iterable<string | Uint8Array>;

/** Writes the whole file or nothing: an earlier one stays until the new one is complete. */
export function writeWhole(target: string, pieces: Pieces): void {
    const draft = path.join(path.dirname(target), `.rbf-${process.pid}-${Math.random().toString(36).slice(2)}.part`);
    try {
        mkdirSync(path.dirname(target), { recursive: true });
        const file = openSync(draft, 'wx');
        try {
            let pending = '';
            for (const piece of pieces) {
                if (typeof piece !== 'string' || (pending += piece).length > 65536) {
                    writeFileSync(file, pending);
                    writeFileSync(file, typeof piece === 'string' ? '' : piece);
                    pending = '';
                }
            }
            writeFileSync(file, pending);
        } finally {
            closeSync(file);
        }
        renameSync(draft, target);
    } catch (error) {
        if (existsSync(draft)) {
            rmSync(draft);
        }
        throw new FileError(causeOf(error));
    }
}

/** By what they are, and not by their names, which may differ in case or lead through links. */
export function isSameFile(first: string, second: string): boolean {
    const [a, b] = [first, second].map(name => (existsSync(name) ? statSync(name, { bigint: true }) : undefined));
    return a !== undefined && a.dev === b?.dev && a.ino === b.ino && (a.ino > 0n || path.resolve(first) === path.resolve(second));
}

/** Whether a path stays in a folder once links are followed. Neither it nor its own folder need exist. */
export function staysInside(folder: string, target: string): boolean {
    let existing = path.dirname(target);
    while (!existsSync(existing) && existing !== path.dirname(existing)) {
        existing = path.dirname(existing);
    }
    const relative = path.relative(realpathSync(folder), realpathSync(existing));
    return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}
