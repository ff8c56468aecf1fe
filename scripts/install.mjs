import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { npm, root } from './run.mjs';

/** Installs the packages of the lock file, unless they are there already. */
export function installPackages() {
    const lock = readFileSync(path.join(root, 'package-lock.json'), 'utf8');
    const stamp = path.join(root, 'node_modules', '.rbf-lock-hash');
    const hash = createHash('sha256').update(lock).digest('hex');
    if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) {
        return;
    }
    /** @type {[string, { version: string, optional?: boolean }][]} */
    const wanted = Object.entries(JSON.parse(lock).packages);
    const present = wanted.every(([folder, { version, optional }]) => {
        const manifest = path.join(root, folder, 'package.json');
        return !folder || optional || (existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version);
    });
    if (!present) {
        // No package here needs its install script, and ours would start this build again.
        npm(['ci', '--ignore-scripts', '--include=dev'], root);
    }
    writeFileSync(stamp, hash);
}
