import { cpSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { example, root, scratch } from '../support.js';
import { writingTests } from './writing.js';
import { seeingTests } from './seeing.js';
import { openWorkbench } from './workbench.mjs';

describe.runIf(process.env.RBF_BROWSER)('in the real editor', () => {
    const { at, folder, write } = scratch();
    const context = {};
    let editor, page, panel;

    beforeAll(async () => {
        cpSync(path.join(root, 'examples'), at('problems'), { recursive: true });
        write('problems/blank.rbf', '');
        write('problems/a-fault.rbf', example('heated-plate').replace('T = 100', 'T = log(x)'));
        write('problems/a-long-solve.rbf', `${example('disc-poisson')}\nsweep n in [300000, 300001, 300002]`);
        write('problems/a-sweep.rbf', `${example('disc-poisson')}\nsweep n in [500, 2000, 10000]\nplot contour(u), profile(u, (-1, 0), (1, 0))`);
        write('problems/a-study.rbf', 'domain disk((0, 0), 1)\nunknown u\nlet f = sin(3 * x) * exp(y)\nequation laplace(u) = -8 * f\non boundary: u = f\nexact u = f\n\nnodes scattered(count: 1200)\nmethod rbffd(degree: 4)');
        write('problems/a-solid.rbf', 'region bore = cylinder((0, 0, -1), (0, 0, 2), 0.4)\ndomain box(-1..1, -1..1, 0..1) - bore\nunknown T\nequation laplace(T) = 0\non bore: T = 1 + z\non rest: T = z * x^2\nnodes scattered(count: 1500)');
        write('problems/a-flow.rbf', 'domain rectangle(0..1, 0..1)\nunknown psi, omega\nequation laplace(psi) = -omega, laplace(omega) = 0\non top: psi = 0, dn(psi) = 1\non rest: psi = 0, dn(psi) = 0\nnodes grid(31)\nreport eddy = minimum(psi)\nplot streamlines(curl(psi))');
        editor = await openWorkbench(folder, at('problems'));
        ({ page, panel } = Object.assign(context, editor, { editor }));
    }, 180_000);
    afterAll(() => editor?.close());

    writingTests(() => editor);

    test('the lens solves the heated plate, and its plot appears beside it', async () => {
        await editor.open('heated-plate.rbf');
        await page.locator('.codelens-decoration a', { hasText: 'Solve' }).click();
        await panel.locator('svg.field').waitFor();
        expect(await panel.locator('.findings').innerText()).toMatch(/probe\s+18\.25/);
        expect(await panel.locator('.choices').innerText()).toContain('by default');
        expect(await panel.locator('svg.field path[fill^="#"]').count()).toBeGreaterThan(10);
        expect(await panel.locator('meta[http-equiv]').getAttribute('content')).toMatch(/^default-src 'none'/);
        await editor.photograph('editor');
    });

    test('the panel follows the theme', async () => {
        const ink = () => panel.locator('svg.field').evaluate(svg => getComputedStyle(svg).color);
        const before = await ink();
        await editor.runCommand('Preferences: Toggle between Light/Dark Themes');
        await expect.poll(ink, { timeout: 30_000 }).not.toBe(before);
        await editor.runCommand('Preferences: Toggle between Light/Dark Themes');
        await expect.poll(ink).toBe(before);
        await editor.runCommand('Preferences: Color Theme');
        await page.getByPlaceholder(/Select Color Theme/).fill('Dark High Contrast');
        await expect.poll(ink).toBe('rgb(255, 255, 255)');
        await editor.photograph('contrast');
        await page.keyboard.press('Escape');
    });

    test('the title bar solves a sweep, whose runs can be stepped through', async () => {
        await editor.open('a-sweep.rbf');
        await page.locator('.editor-actions a[aria-label^="Solve"]').click();
        await panel.getByRole('img', { name: 'Convergence' }).waitFor();
        await panel.locator('#choice').selectOption({ label: 'n = 500' });
        await panel.locator('.choices', { hasText: 'count: 500' }).waitFor();
        await editor.photograph('sweep');
    });

    test("the palette solves, and the solver's failure lands on its line", async () => {
        await editor.open('a-fault.rbf');
        await editor.runCommand('RBF: Solve');
        expect(await panel.locator('.message.error').innerText()).toMatch(/^Line 10: .*not finite/);
        await page.locator('.squiggly-error').first().waitFor();
        await editor.photograph('fault');
    });

    test('a transient plays, and its slider picks a time', async () => {
        await editor.open('drum.rbf');
        await editor.runCommand('RBF: Solve');
        await panel.locator('#moment', { hasText: 't = 5' }).waitFor();
        await panel.locator('#frame').fill('13');
        await panel.locator('#moment', { hasText: 't = 1.3' }).waitFor();
        expect(await panel.locator('svg.field').first().textContent()).toMatch(/min -(1|0\.999)/);
        await editor.photograph('transient');
        await panel.getByRole('button', { name: 'Play' }).click();
        await panel.locator('#moment', { hasText: 't = 5' }).waitFor();
    });

    test('modes are stepped through', async () => {
        await editor.open('l-membrane.rbf');
        await editor.runCommand('RBF: Solve');
        await panel.locator('#moment', { hasText: 'Mode 1' }).waitFor();
        await panel.locator('#frame').press('ArrowRight');
        await panel.locator('#moment', { hasText: 'Mode 2: lambda = 15.197' }).waitFor();
        await editor.photograph('modes');
    });

    test('a vector is drawn as arrows, or as a deformed shape', async () => {
        await editor.open('cantilever.rbf');
        await editor.runCommand('RBF: Solve');
        expect((await panel.locator('path.arrows').first().getAttribute('d')).split('M').length).toBeGreaterThan(50);
        await editor.photograph('arrows');
        await panel.getByRole('slider', { name: 'Deform' }).first().fill('0.1');
        await panel.getByText(/displaced .* times/).waitFor();
        await editor.photograph('deformed');
    });

    seeingTests(context, at);

    test('Cancel stops a long solve', async () => {
        await editor.open('a-long-solve.rbf');
        await editor.runCommand('RBF: Solve');
        await panel.getByText('Run 1 of 3').waitFor();
        await panel.getByRole('button', { name: 'Cancel' }).click();
        await panel.getByRole('button', { name: 'Solve' }).waitFor();
        expect(await panel.locator('header').innerText()).toContain('Cancelled');
    });

    test('a problem is typed, completed, corrected and solved with the key, unsaved', async () => {
        await editor.open('blank.rbf');
        await page.locator('.view-lines').click();
        await page.keyboard.type('domain disk((0, 0), 1)\nunknown u\nreport top = maximum(u)\nequation -lapl', { delay: 20 });
        await page.keyboard.press('Control+Space');
        await page.locator('.suggest-widget .monaco-list-row', { hasText: 'laplace' }).waitFor();
        await editor.photograph('completion');
        await page.keyboard.press('Tab');
        await page.keyboard.type('u');
        await page.keyboard.press('End');
        await page.keyboard.type(' = 12\n');
        await page.locator('.squiggly-error').first().waitFor();
        await page.keyboard.type('on boundary: u = 0 ');
        await page.locator('.squiggly-error').first().waitFor({ state: 'detached' });
        await page.keyboard.press('Control+Enter');
        expect(await panel.locator('.findings').innerText()).toMatch(/top\s+3\s/);
    });
});
