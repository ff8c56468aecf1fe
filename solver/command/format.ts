import { accessSync, chmodSync, constants, realpathSync, statSync } from 'node:fs';
import { format, longestFile, readSource } from '../../language/index.js';
import { reported } from '../checks/reported.js';
import { causeOf, decodeText, FileError, readBytes } from '../files/text.js';
import { writeWhole } from '../files/write.js';
import type { ReportedDiagnostic } from '../protocol.js';
import { diagnosticLines, exitStatuses, faultOfFile, printable } from './output.js';

interface Encoding {
    decode(bytes: Buffer): string;
    encode(text: string): Buffer;
}

const named = (name: BufferEncoding): Encoding => ({ decode: bytes => bytes.toString(name), encode: text => Buffer.from(text, name) });
const bigEndian: Encoding = {
    decode: bytes => Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16().toString('utf16le'),
    encode: text => Buffer.from(text, 'utf16le').swap16(),
};

/** A file keeps its encoding. Latin-1 carries every byte of Windows-1252 through. */
function encodingOf(bytes: Buffer, text: string): Encoding {
    return [named('utf8'), named('utf16le'), bigEndian].find(({ decode }) => decode(bytes).replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n') === text) ?? named('latin1');
}

/** Whether the file needed a change, or why it was left alone. */
function formatFile(file: string, writes: boolean): boolean | ReportedDiagnostic[] {
    try {
        const bytes = Buffer.from(readBytes(file, 4 * longestFile)), text = decodeText(bytes), { decode, encode } = encodingOf(bytes, text);
        const formatted = format(decode(bytes));
        if (formatted === undefined) {
            return reported(readSource(format(text) === undefined ? text : decode(bytes)).lower().diagnostics);
        }
        const result = encode(formatted), differs = !result.equals(bytes);
        if (differs && writes) {
            // The new file takes the old one's place, so a link must be followed and the permissions carried over.
            const target = realpathSync(file), { mode } = statSync(target);
            accessSync(target, constants.W_OK);
            writeWhole(target, [result]);
            chmodSync(target, mode);
        }
        return differs;
    } catch (error) {
        if (error instanceof FileError || (error instanceof Error && 'errno' in error)) {
            return [faultOfFile(`Cannot format the file: ${causeOf(error)}.`)];
        }
        throw error;
    }
}

export function formatFiles(files: string[], flags: { check?: boolean }): void {
    const results = files.map(file => {
        const result = formatFile(file, !flags.check);
        if (Array.isArray(result)) {
            process.stderr.write(diagnosticLines(file, result));
        } else if (result) {
            process.stdout.write(printable(`${file}: ${flags.check ? 'not formatted' : 'formatted'}\n`));
        }
        return result;
    });
    process.exitCode = exitStatuses[results.some(Array.isArray) ? 'bad-input' : flags.check && results.includes(true) ? 'expectation-failed' : 'done'];
}
