import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { example, long, root, solved } from './support.js';

const names = readdirSync(path.join(root, 'examples')).filter(name => name.endsWith('.rbf')).map(name => path.parse(name).name);

// These take up to minutes each, and are solved by `npm run bench -- flows`.
const benchmarks = ['cavity', 'convection', 'cylinder', 'rising-bubble', 'vortex-shedding'];

const slow = ['bracket-solid', 'hollow-cube', 'kirsch', 'plate-with-hole', 'spots'];

test.each(names.filter(name => !benchmarks.includes(name) && (long || !slow.includes(name))))('%s meets its own checks', name => {
    expect(solved(example(name), { plots: 'last' }).expectations.length).toBeGreaterThan(0);
});
