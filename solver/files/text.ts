import { readFileSync, statSync } from 'node:fs';
import { longestFile } from '../../language/index.js';

/** A file that cannot be read or written. The message gives the cause, for the user. */
export class FileError extends Error {}

const causes: Record<string, string | undefined> = {
    ENOENT: 'there is no such file or folder',
    EISDIR: 'it is a folder',
    ENOTDIR: 'part of its path is not a folder',
    EEXIST: 'part of its path is not a folder',
    EACCES: 'permission is denied',
    EPERM: 'permission is denied',
    EROFS: 'the disk is read-only',
    ENOSPC: 'the disk is full',
    EBUSY: 'another program has it open',
    ENAMETOOLONG: 'its name is too long',
};

export function causeOf(error: unknown): string {
    const { code = '', message } = error as NodeJS.ErrnoException;
    return causes[code] ?? message;
}

/** Bytes 0x80 to 0x9F of Windows-1252. Node 20's decoder takes them for Latin-1. */
const windowsExtras = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ';

/** UTF-8 or UTF-16, with or without a byte-order mark; failing those, Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
    const zerosAt = (parity: number): number => bytes.subarray(0, 400).filter((byte, i) => i % 2 === parity && byte === 0).length;
    const many = Math.min(400, bytes.length) / 4;
    const mark = (bytes[0] << 8) | bytes[1];
    const encoding = mark === 0xFFFE || zerosAt(1) > many ? 'utf-16le' : mark === 0xFEFF || zerosAt(0) > many ? 'utf-16be' : 'utf-8';
    let text: string;
    try {
        text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
        text = Buffer.from(bytes).toString('latin1').replace(/[\u0080-\u009F]/g, character => windowsExtras[character.charCodeAt(0) - 0x80]);
    }
    if (text.includes('\0')) {
        throw new FileError('it is not text in UTF-8 or UTF-16');
    }
    return text.replace(/\r\n?/g, '\n');
}

/** A pipe or a device could be read for ever, so only a plain file is. */
export function readBytes(path: string, mostBytes: number): Uint8Array {
    const status = statSync(path);
    if (status.size > mostBytes || !(status.isFile() || status.isDirectory())) {
        throw new FileError(status.isFile() ? `it is larger than the limit of ${mostBytes / 1e6} MB` : 'it is not a plain file');
    }
    return readFileSync(path);
}

export function readText(path: string): string {
    try {
        // No character takes more than four bytes. A problem may come down a pipe, since it is the user who names it.
        if (statSync(path).size > 4 * longestFile) {
            throw new FileError(`it is longer than the limit of ${longestFile.toLocaleString('en-US')} characters`);
        }
        return decodeText(readFileSync(path));
    } catch (error) {
        throw new FileError(`Cannot read the file: ${causeOf(error)}.`);
    }
}
