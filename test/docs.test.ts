import { execSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { referencePage } from '../scripts/reference.js';
import { command, root, scratch, solved } from './support.js';

const pages = ['README.md', ...readdirSync(path.join(root, 'docs')).filter(name => name.endsWith('.md')).map(name => `docs/${name}`)]
    .map(name => ({ name, text: readFileSync(path.join(root, name), 'utf8') }));
const blocks = language => pages.flatMap(({ name, text }) => [...text.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))]
    .map(([, body], i) => ({ name, i, body })));
const { at, folder } = scratch();

test('the reference is the catalogue', async () => {
    await expect(referencePage()).toMatchFileSnapshot('../docs/reference.md');
});

test.each(blocks('rbf'))('problem $i of $name solves', ({ body }) => {
    expect(solved(body, { plots: 'last' }).nodes).toBeGreaterThan(0);
});

test.each(blocks('sh').flatMap(({ body }) => body.split('\n')).filter(line => line.startsWith('rbf ')))('%s', line => {
    cpSync(path.join(root, 'examples'), at('examples'), { recursive: true });
    expect(() => execSync(line.replace('rbf', `"${process.execPath}" "${command}"`), { cwd: folder, stdio: 'pipe' })).not.toThrow();
});

test.each(pages)('the links of $name lead somewhere', ({ name, text }) => {
    const targets = [...text.matchAll(/\]\(([^)#]+)/g)].map(([, target]) => path.join(root, path.dirname(name), target));
    expect(targets.filter(target => !existsSync(target))).toEqual([]);
});
