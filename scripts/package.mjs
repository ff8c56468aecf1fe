import path from 'node:path';
import { build } from './build.mjs';
import { isMain, root, runTool } from './run.mjs';

/**
 * Packs what has been built as an extension.
 * @param {string} [target]
 */
export function packExtension(target = path.join(root, 'rbf-workbench.vsix')) {
    runTool('@vscode/vsce/vsce', ['package', '--no-dependencies', '--allow-missing-repository', '--no-rewrite-relative-links', '--out', target], 'ignore');
    return target;
}

if (isMain(import.meta.url)) {
    await build();
    console.log(`Wrote ${packExtension()}`);
}
