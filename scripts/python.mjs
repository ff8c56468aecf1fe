import { spawnSync } from 'node:child_process';
import { installSystemPackages } from './run.mjs';

/**
 * A Python that has these modules, installed if need be. Tests and benchmarks use it; the product does not.
 * @param {Record<string, string>} modules the Debian package of each
 * @returns {string}
 */
export function installPython(modules) {
    const find = () => ['python3', '/usr/bin/python3'].find(python => spawnSync(python, ['-c', `import ${Object.keys(modules).join(', ')}`]).status === 0);
    if (!find()) {
        installSystemPackages(...Object.values(modules));
    }
    const python = find();
    if (!python) {
        throw new Error(`no Python with ${Object.keys(modules).join(', ')} was found`);
    }
    return python;
}
