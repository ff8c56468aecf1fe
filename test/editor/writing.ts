import { afterAll, beforeAll, describe, expect, test } from 'vitest';

const plate = String.raw`param k = 52
param film = 15 * k // cooling

domain rectangle(x: 0..0.6, y: 0..1)
unknown T

equation dt(T) = div(k * grad(T)) + exp(-x^2) / sqrt(1 + y)
on bottom: T = 100
on rest: -k * dn(T) = film * (T - 20)
initial T = 20
solve transient(until: 1)
`;

/** @param workbench gives the editor, once it is open */
export function writingTests(workbench) {
    describe('writing', () => {
        const page = () => workbench().page;
        const press = async (...keys) => {
            for (const key of keys) {
                await page().keyboard.press(key);
            }
        };
        const lines = () => page().locator('.editor-instance .view-lines[role=presentation]').first();
        // The editor keeps its lines in any order, and places them by their style.
        const text = () => lines().evaluate(all => [...all.children].sort((a, b) => a.offsetTop - b.offsetTop).map(line => line.textContent.replaceAll('\u00A0', ' ')).join('\n'));
        const shows = wanted => expect.poll(text, { timeout: 20_000 }).toContain(wanted);
        const someFrameShows = (selector, hasText) => expect.poll(async () =>
            Math.max(...await Promise.all(page().frames().slice(1).map(frame => frame.locator(selector, { hasText }).count().catch(() => 0)))), { timeout: 40_000 }).toBeGreaterThan(0);
        const paste = async content => {
            await lines().click();
            await press('Control+A');
            await page().evaluate(pasted => navigator.clipboard.writeText(pasted), content);
            await press('Control+V');
            await shows(content.trim());
        };
        const goTo = (line, column) => press('Control+Home', ...Array(line - 1).fill('ArrowDown'), ...Array(column - 1).fill('ArrowRight'));
        const hover = async (line, column, wanted) => {
            await press('Escape');
            await goTo(line, column);
            await press('Control+K', 'Control+I');
            await page().locator('.monaco-hover:visible').locator(wanted).first().waitFor();
        };
        const quickFix = async (line, title) => {
            await page().locator('.squiggly-error').first().waitFor();
            await goTo(line, 1);
            // The editor drops a request for fixes if the marks change under it.
            await expect.poll(async () => {
                await press('Escape', 'Control+.');
                return page().locator('.action-widget .monaco-list-row', { hasText: title }).first().waitFor({ timeout: 4000 }).then(() => true, () => false);
            }, { timeout: 40_000 }).toBe(true);
            await workbench().photograph('quick-fix');
            await press('Enter');
            await page().locator('.squiggly-error').first().waitFor({ state: 'detached' });
        };

        // Closing an unsaved file would ask a question.
        const discardAll = async () => {
            const unsaved = page().locator('.tab.dirty');
            for (let count = await unsaved.count(); count > 0; count--) {
                await unsaved.first().click({ position: { x: 30, y: 10 } });
                await workbench().runCommand('View: Revert and Close Editor');
                await unsaved.nth(count - 1).waitFor({ state: 'detached' });
            }
            await workbench().runCommand('View: Close All Editors');
        };
        beforeAll(async () => {
            await page().context().grantPermissions(['clipboard-read', 'clipboard-write']);
            await discardAll();
        });
        afterAll(discardAll);

        test('the walkthrough leads to a first plot', async () => {
            await workbench().runCommand('Welcome: Open Walkthrough');
            await page().locator('.quick-input-list .monaco-list-row', { hasText: 'Solve Your First PDE' }).click();
            await page().getByRole('button', { name: 'Open the Heated Plate' }).waitFor();
            await someFrameShows('h1', 'A file states the physics');
            await workbench().photograph('walkthrough');
            await page().getByRole('button', { name: 'Open the Heated Plate' }).click();
            await shows('Plate cooled by convection');
            await page().locator('.getting-started-step', { hasText: 'Solve it' }).click();
            await page().locator('.getting-started-step .monaco-button', { hasText: 'Solve' }).click();
            await someFrameShows('body', '18.255');
            await workbench().photograph('walkthrough-solved');
            await discardAll();
        });

        test('a template is found by its field, and opens untitled', async () => {
            await workbench().runCommand('RBF: New Problem');
            await page().locator('.quick-input-list .monaco-list-row', { hasText: 'A steel cantilever' }).waitFor();
            await workbench().photograph('templates');
            await page().locator('.quick-input-box input').fill('electrostatics');
            await page().locator('.quick-input-list .monaco-list-row', { hasText: 'coaxial' }).click();
            await shows('domain shield - core');
            await page().locator('.codelens-decoration', { hasText: 'Solve' }).waitFor();
        });

        test("hovers show an equation in the theme's ink, and a value", async () => {
            await paste(plate);
            await hover(7, 16, 'img');
            const picture = page().locator('.monaco-hover:visible img').first();
            await expect.poll(() => picture.evaluate(image => image.naturalWidth)).toBeGreaterThan(150);
            const isDark = await page().locator('.monaco-workbench.vs-dark').count() > 0;
            expect(atob((await picture.getAttribute('src')).split(',')[1])).toContain(isDark ? 'color:#e0e0e0' : 'color:#1f1f1f');
            await workbench().photograph('hover');
            await hover(9, 24, 'text=Value: 780');
            await workbench().photograph('hover-value');
            await press('Escape');
        });

        test('a name is coloured by its meaning, highlighted, found and renamed', async () => {
            const style = name => lines().locator('span > span', { hasText: new RegExp(`^\\s*${name}\\s*$`) }).last()
                .evaluate(span => ({ colour: getComputedStyle(span).color, weight: getComputedStyle(span).fontWeight }));
            await expect.poll(async () => (await style('T')).weight, { timeout: 20_000 }).toBe('700');
            expect((await style('T')).colour).not.toBe((await style('film')).colour);
            await goTo(1, 7);
            await expect.poll(() => page().locator('.wordHighlight').count(), { timeout: 20_000 }).toBe(3);
            await press('Shift+F12');
            await page().locator('.peekview-title', { hasText: 'References (4)' }).waitFor();
            await press('Escape', 'F2');
            await page().locator('.rename-box input:focus').fill('kappa');
            await press('Enter');
            await shows('param film = 15 * kappa // cooling');
        });

        test('the outline lists the statements, and a run of them folds', async () => {
            await press('Control+Shift+O');
            await page().locator('.quick-input-list .monaco-list-row', { hasText: 'on bottom' }).waitFor();
            await press('Escape');
            await goTo(1, 1);
            await press('Control+Shift+BracketLeft');
            await expect.poll(text, { timeout: 20_000 }).not.toContain('param film');
            await press('Control+Shift+BracketRight');
        });

        test("a method's arguments and source are shown", async () => {
            await press('Control+End');
            await page().keyboard.type('method hfd(stencil: 20, compact: ');
            await page().locator('.parameter-hints-widget .parameter.active', { hasText: 'compact:' }).waitFor();
            await workbench().photograph('signature');
            await press('Escape');
            await hover(12, 9, 'text=Wright and Fornberg (2006)');
            await press('Escape');
        });

        test('quick fixes convert LaTeX and add a condition, and the file is formatted', async () => {
            await paste('domain disk((0,0),1)   unknown u // height\n-\\nabla^2 u = \\sin(\\pi x)\non boundary:u=0');
            await quickFix(2, 'Convert to');
            await press('Control+End', 'Control+Shift+K');
            await quickFix(1, "Add 'on boundary: u = 0'");
            await workbench().runCommand('Format Document');
            await shows('domain disk((0, 0), 1)\nunknown u // height\nequation -laplace(u) = sin(pi * x)\non boundary: u = 0');
        });
    });
}
