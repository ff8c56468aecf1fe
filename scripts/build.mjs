import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { generateSources } from './generate.mjs';
import { installPackages } from './install.mjs';
import { isMain, root } from './run.mjs';

const assets = {
    'resvg.wasm': '@resvg/resvg-wasm/index_bg.wasm',
    'DejaVuSans.ttf': 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf',
};

/** Installs the packages, and makes `dist`: the command, the service, the extension and the panel. */
export async function build() {
    installPackages();
    generateSources();
    const esbuild = await import('esbuild');
    const dist = path.join(root, 'dist');
    rmSync(dist, { recursive: true, force: true });
    /** @type {import('esbuild').BuildOptions} */
    const common = { absWorkingDir: root, bundle: true, minify: true, metafile: true, outdir: dist, legalComments: 'none', logLevel: 'warning' };
    /** @type {import('esbuild').BuildOptions} */
    const forNode = { ...common, platform: 'node', format: 'cjs', target: 'node20', outExtension: { '.js': '.cjs' }, external: ['vscode'] };
    const results = await Promise.all([
        esbuild.build({ ...forNode, entryPoints: { rbf: 'solver/command/launch.ts' }, banner: { js: '#!/usr/bin/env node' } }),
        esbuild.build({ ...forNode, entryPoints: { command: 'solver/command/main.ts', service: 'solver/service/main.ts', extension: 'extension/main.ts' } }),
        // Apart from the command, whose every start would otherwise read the typesetter and its font.
        esbuild.build({ ...forNode, entryPoints: { server: 'solver/command/lsp.ts' } }),
        esbuild.build({ ...common, entryPoints: { panel: 'extension/panel/main.ts' }, format: 'iife', target: 'es2022' }),
    ]);
    chmodSync(path.join(dist, 'rbf.cjs'), 0o755);
    // A solve compiles the functions that the next will need.
    spawnSync(process.execPath, [path.join(dist, 'rbf.cjs'), 'solve', path.join(root, 'examples', 'heated-plate.rbf')],
        { env: { ...process.env, RBF_SAVE_BYTECODE: '1' } });
    mkdirSync(path.join(dist, 'assets'));
    Object.entries(assets).forEach(([name, source]) => copyFileSync(path.join(root, 'node_modules', source), path.join(dist, 'assets', name)));
    const shipped = [...results.flatMap(result => Object.keys(result.metafile?.inputs ?? {})),
        ...Object.values(assets).map(source => `node_modules/${source}`)];
    writeFileSync(path.join(dist, 'NOTICES.txt'), noticesFor(shipped));
}

/**
 * The licences of the packages that these files come from.
 * @param {string[]} files
 */
function noticesFor(files) {
    const folders = new Set(files.flatMap(file => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
    /** @type {Map<string, string[]>} */
    const byText = new Map();
    for (const folder of [...folders].sort().map(name => path.join(root, name)).filter(name => existsSync(path.join(name, 'package.json')))) {
        const { name, version, license } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
        const file = readdirSync(folder).find(entry => /^licen[cs]e/i.test(entry));
        const text = file ? readFileSync(path.join(folder, file), 'utf8') : `Licence: ${license}. Its source is in the npm package of this name.`;
        byText.set(text, [...byText.get(text) ?? [], `${name} ${version}`]);
    }
    return [...byText].map(([text, names]) => `${names.join('\n')}\n\n${text}`).join(`\n${'-'.repeat(72)}\n`);
}

if (isMain(import.meta.url)) {
    await build();
}
