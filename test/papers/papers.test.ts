import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { example, long, python, root, study, withTable } from '../support.js';

const timeout = long ? 900_000 : undefined;
const folder = path.join(root, 'examples', 'papers'), page = path.join(root, 'docs', 'papers.md');
const longFiles = ['an-vo-multiscale-2013/fast', 'an-vo-multiscale-2013/plane', 'davydov-oanh-2011/optimal-square', 'fornberg-2021/advection', 'fornberg-2021/advection-plane',
    'larsson-2013/starfish', 'liu-shateyi-2024/put', 'mai-duy-2009/layer', 'mai-duy-2010/pieces', 'mai-duy-upwind-2010/burgers'];
const isFlow = file => /cavity|triangle|heated|annulus|cylinder|green|2008\/(?!steepening)/.test(file);
// The papers' flows are on coarse grids, with widths that have a floor, and we say so.
const coarseness = /is not resolved|has a floor/;
const withFloors = ['mai-duy-2009/laplace', 'mai-duy-2009/layer'];
const papers = await Promise.all(readdirSync(folder).map(async paper => ({ paper, figures: (await import(/* @vite-ignore */ `./${paper}.ts`)).figures })));

describe.each(papers)('$paper', ({ paper, figures }) => {
    const files = readdirSync(path.join(folder, paper)).map(name => `${paper}/${path.parse(name).name}`), rows = [];

    test.each(files.filter(file => long || !(longFiles.includes(file) || isFlow(file))))('%s meets its own checks', { timeout }, file => {
        const { diagnostics, runs } = study(example(`papers/${file}`)), checks = runs.flatMap(run => run.expectations);
        expect(diagnostics.map(({ message }) => message).filter(message => !isFlow(file) || !coarseness.test(message))).toEqual(withFloors.includes(file) ? [expect.stringMatching(/has a floor/)] : []);
        expect(checks.length).toBeGreaterThan(0);
        expect(checks.filter(({ holds }) => !holds)).toEqual([]);
    });

    for (const { name, published, measure, needs } of figures) {
        test.skipIf((needs.includes('long') && !long) || (needs.includes('python') && !python))(name, { timeout }, () => {
            rows.push([name, published, measure()]);
        });
    }

    // Only a whole and sound set of figures goes into the manual.
    afterAll(() => rows.length === figures.length && long
        && writeFileSync(page, withTable(readFileSync(page, 'utf8'), paper, [['Figure', 'Published', 'Ours'], ...rows])));
});
