import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { root, runTool } from './run.mjs';

/** Writes the sources that come from others: the parser's, and the WebAssembly kernels as a string. */
export function generateSources() {
    runTool('langium-cli/bin/langium.js', ['generate']);
    const folder = path.join(root, 'solver', 'algebra', 'generated');
    const binary = path.join(folder, 'kernels.wasm');
    mkdirSync(folder, { recursive: true });
    // Warning 112 is about vectors crossing into JavaScript, which ours never do.
    runTool('assemblyscript/bin/asc.js', ['solver/algebra/wasm/index.ts', '--outFile', binary, '-O3', '--enable', 'simd',
        '--runtime', 'stub', '--use', 'abort=', '--noAssert', '--disableWarning', '112', '--importMemory', '--maximumMemory', '65536']);
    // The same bytes serve a memory that threads share, but for one flag of the import.
    const bytes = readFileSync(binary), memoryImport = '\x03env\x06memory\x02';
    writeFileSync(path.join(folder, 'wasm.ts'), `export const wasmBase64: string = '${bytes.toString('base64')}';\n`
        + `export const memoryFlagsAt: number = ${bytes.indexOf(memoryImport) + memoryImport.length};\n`);
}
