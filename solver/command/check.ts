import path from 'node:path';
import { hasErrors } from '../../language/index.js';
import { checkText } from '../checks/check.js';
import { reported } from '../checks/reported.js';
import { Folder } from '../files/import/folder.js';
import { FileError, readText } from '../files/text.js';
import type { ReportedDiagnostic } from '../protocol.js';
import { diagnosticLines, exitStatuses, faultOfFile, printJson, publicDiagnostic } from './output.js';

function checkFile(file: string): ReportedDiagnostic[] {
    try {
        return reported(checkText(readText(file), new Folder(path.dirname(file))));
    } catch (error) {
        if (error instanceof FileError) {
            return [faultOfFile(error.message)];
        }
        throw error;
    }
}

export function check(files: string[], flags: { json?: boolean }): void {
    const results = files.map(file => ({ file, diagnostics: checkFile(file) }));
    if (flags.json) {
        printJson({ diagnostics: results.flatMap(({ file, diagnostics }) => diagnostics.map(diagnostic => ({ file, ...publicDiagnostic(diagnostic) }))) });
    } else {
        process.stdout.write(results.map(({ file, diagnostics }) => diagnosticLines(file, diagnostics)).join(''));
    }
    process.exitCode = exitStatuses[results.some(({ diagnostics }) => hasErrors(diagnostics)) ? 'bad-input' : 'done'];
}
