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
        '--runtime', 'stub', '--use', 'abort=', '--noAssert', '--disableWarning', '112']);
    writeFileSync(path.join(folder, 'wasm.ts'), `export const wasmBase64: string = '${readFileSync(binary).toString('base64')}';\n`);
}
