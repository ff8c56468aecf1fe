import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { example, root, solved } from './support.js';

const names = readdirSync(path.join(root, 'examples')).filter(name => name.endsWith('.rbf')).map(name => path.parse(name).name);

test.each(names)('%s meets its own checks', name => {
    expect(solved(example(name), { plots: 'last' }).expectations.length).toBeGreaterThan(0);
});
