import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

/** The panel's controls, in an editor whose folder holds the examples. */
export function seeingTests(context, at) {
    const figure = title => context.panel.locator('figure', { has: context.panel.locator('figcaption').getByText(title, { exact: true }) });
    const text = selector => expect.poll(() => (typeof selector === 'string' ? context.panel.locator(selector) : selector).textContent());
    const click = (name, within = context.panel) => within.getByRole('button', { name, exact: true }).click();
    const solve = async name => {
        await context.editor.open(name);
        await context.page.locator('.codelens-decoration a', { hasText: 'Solve' }).click();
        await context.panel.locator('.choices').waitFor();
    };
    const typeAt = async (line, words) => {
        await context.page.locator('.view-line', { hasText: line }).first().click({ position: { x: 4, y: 8 } });
        await context.page.keyboard.press('End');
        await context.page.keyboard.type(words);
    };
    const drag = async (stage, from, to) => {
        await stage.scrollIntoViewIfNeeded();
        const { x, y, width, height } = await stage.boundingBox(), { mouse } = context.page;
        await mouse.move(x + from[0] * width, y + from[1] * height);
        await mouse.down();
        await mouse.move(x + to[0] * width, y + to[1] * height, { steps: 3 });
        await mouse.up();
    };

    test('the preview colours each condition, lights the one at the cursor, and follows an edit', async () => {
        const { editor, page, panel } = context;
        await editor.open('bracket.rbf');
        await page.locator('.codelens-decoration a', { hasText: 'Preview' }).click();
        await panel.locator('.part').first().waitFor({ state: 'attached' });
        expect(await panel.locator('.part').count()).toBe(3);
        await page.locator('.view-line', { hasText: /^on\spin/ }).click();
        await panel.locator('.part.lit').waitFor({ state: 'attached' });
        await editor.photograph('preview');
        await page.keyboard.press('Control+/');
        await expect.poll(() => panel.locator('.part').count()).toBe(2);
    });

    test('results stand at the ends of their lines, and a plot is read, moved, recoloured and cut', async () => {
        const { editor, page } = context, plot = figure('T'), stage = plot.locator('.stage'), svg = stage.locator('svg.field');
        await solve('heated-plate.rbf');
        await expect.poll(() => page.locator('.view-line span span').evaluateAll(spans => spans.map(span => getComputedStyle(span, '::after').content).join().replace(/\s/g, ' '))).toMatch(/= 18\.25\d* ±.*✓ holds/);
        await stage.hover();
        await text(plot.locator('output')).toMatch(/^\d+\.?\d* at \(0\.\d+, 0\.\d+\)$/);
        const whole = await svg.textContent();
        await stage.press('+');
        await stage.press('+');
        await drag(stage, [0.5, 0.6], [0.45, 0.3]);
        await text(svg).not.toBe(whole);
        await stage.press('0');
        await text(svg).toBe(whole);
        await plot.getByLabel('Colour map').selectOption('grey');
        await plot.getByLabel("Colour bar's max").fill('40');
        await expect.poll(() => svg.locator('path[fill]').first().getAttribute('fill')).toMatch(/^rgb\((\d+), \1, \1\)/);
        await text(svg).not.toContain('80');
        await click('Reset', plot);
        await click('Log', plot);
        await click('Profile', plot);
        await drag(stage, [0.4, 0.75], [0.55, 0.1]);
        await text(plot.locator('.extra')).toMatch(/distance, from \(0\.\d+, 0\.\d+\) to \(0\.\d+, 0\.9\d*\)/);
        await plot.evaluate(element => element.scrollIntoView());
        await editor.photograph('profile');
        await click('Reset', plot);
    });

    test('a node shows its stencil, and the error has its maps', async () => {
        const { editor, panel } = context, nodes = figure('Nodes');
        await nodes.locator('.stage').press('+');
        await nodes.locator('.stage').press('+');
        await nodes.locator('.stage').click();
        await text(nodes.locator('.extra')).toMatch(/where line \d+ holds.*condition number\d/);
        expect(await nodes.locator('.member').count()).toBe(Number(/stencil: (\d+)/.exec(await panel.locator('.choices').innerText())[1]));
        await nodes.evaluate(element => element.scrollIntoView());
        await editor.photograph('stencil');
        await panel.getByRole('tab', { name: 'Error' }).click();
        await panel.getByRole('img', { name: 'Where the error comes from' }).waitFor();
        await editor.photograph('error');
        await panel.getByRole('tab', { name: 'Results' }).click();
    });

    test('a slider solves again and writes back, and live mode keeps the view and the last good plot', async () => {
        const { editor, page, panel } = context, svg = figure('T').locator('svg.field');
        await click('Log', figure('T'));
        await panel.getByRole('slider', { name: 'film' }).fill('0');
        await text('.findings').toMatch(/probe(100|99\.999)/);
        await click('Write to file');
        await page.locator('.view-line', { hasText: /param\sfilm\s=\s0\sin/ }).waitFor();
        await click('Live');
        await typeAt(/^unknown/, '\nreport half = ');
        await text('#status').toContain('has changed');
        await panel.locator('#faults .error').waitFor();
        expect(await svg.count()).toBe(1);
        await page.keyboard.type('mean(T) / 2');
        await text('.findings').toMatch(/half(50|49\.999)/);
        expect(await figure('T').getByRole('button', { name: 'Log' }).getAttribute('aria-pressed')).toBe('true');
        await editor.runCommand('File: Revert File');
        await text('.findings').toMatch(/^probe18\.25/);
    });

    test('the panel exports, outlives its solver, and survives hiding and a reload', async () => {
        const { editor, page } = context;
        const service = execFileSync('pgrep', ['-f', `${at('')}.*service.cjs`], { encoding: 'utf8' }).trim().split('\n');
        service.forEach(pid => process.kill(Number(pid), 'SIGKILL'));
        await click('Export');
        await page.locator('.quick-input-list .monaco-list-row', { hasText: '.csv' }).click();
        await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
        await expect.poll(() => existsSync(at('problems/heated-plate.csv'))).toBe(true);
        expect(readFileSync(at('problems/heated-plate.csv'), 'utf8')).toMatch(/^x,y,T\r?\n/);
        await page.locator('.tab', { hasText: 'Results' }).click();
        await editor.show('blank.rbf');
        await page.locator('.tab.active', { hasText: 'blank.rbf' }).waitFor();
        await page.locator('.tab', { hasText: 'Results' }).click();
        await text('.findings').toMatch(/^probe18\.25/);
        await page.waitForTimeout(1000);
        await editor.reload();
        await text('.findings').toMatch(/^probe18\.25/);
        expect(await figure('T').getByRole('button', { name: 'Log' }).getAttribute('aria-pressed')).toBe('true');
    });

    test('a surface and a solid turn, and the slice moves', async () => {
        const { editor, panel } = context, canvas = panel.locator('canvas').first(), pixels = () => canvas.evaluate(own => own.toDataURL());
        const changes = async act => {
            const before = await pixels();
            await act();
            await expect.poll(async () => await pixels() !== before).toBe(true);
        };
        await click('Log', figure('T'));
        await changes(() => click('3D', figure('T')));
        await changes(() => drag(figure('T').locator('.stage'), [0.4, 0.5], [0.75, 0.5]));
        await editor.photograph('surface');
        await solve('a-solid.rbf');
        await changes(() => click('3D', panel.locator('figure').first()));
        await changes(() => panel.locator('.stage').first().press('ArrowLeft'));
        await changes(() => panel.getByRole('slider', { name: 'Slice' }).fill('0.35'));
        await editor.photograph('solid');
    });

    test('two files keep their own panels', async () => {
        const { editor, page } = context, tab = name => page.locator('.tab', { hasText: name });
        const shown = () => expect.poll(async () => (await Promise.all(page.frames().map(frame => frame.locator('.findings').allTextContents().catch(() => [])))).flat().join());
        await solve('heated-plate.rbf');
        await tab(/^heated-plate/).click();
        await editor.show('a-flow.rbf');
        await page.locator('.tab.active', { hasText: 'a-flow.rbf' }).waitFor();
        await editor.runCommand('RBF: Solve');
        await shown().toMatch(/^eddy-0\.(1|09)[^,]*$/);
        await editor.photograph('streamlines');
        await tab('Results: heated-plate').click();
        await shown().toMatch(/^probe18\.25[^,]*$/);
        await tab('Results: a-flow').click();
        await shown().toMatch(/^eddy/);
    });

    test('a file is studied with no edit to it, in a panel of its own', async () => {
        const { editor, page, panel } = context;
        await editor.open('a-study.rbf');
        await editor.runCommand('RBF: Convergence Study');
        await text('#trends').toMatch(/Error of u against spacing.*order [345]\.\d.*against time/);
        await editor.photograph('convergence');
        await editor.runCommand('RBF: Compare Methods');
        await text('#trends').toMatch(/hfd, order \d/);
        await editor.photograph('comparison');
        expect(await page.locator('.tab.dirty').count()).toBe(0);
        expect(await panel.locator('#trials tr').count()).toBeGreaterThan(15);
    });
}
