import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findProgram, installSystemPackages } from './run.mjs';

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

/**
 * @param {string} name
 * @param {...string} packages those of Debian that give it
 * @returns {string} the program's path, once it is installed
 */
export function installProgram(name, ...packages) {
    if (!findProgram(name)) {
        installSystemPackages(...packages);
    }
    return findProgram(name) ?? name;
}

/** @returns {string} the launcher of its ranks */
export function installPetsc() {
    // Debian's is on no path, and the solver looks for it itself.
    if (!existsSync('/usr/lib/python3/dist-packages/petsc4py.pth') && spawnSync('python3', ['-c', 'import petsc4py']).status !== 0) {
        installSystemPackages('python3-petsc4py', 'openmpi-bin');
    }
    return installProgram('mpirun', 'openmpi-bin');
}
