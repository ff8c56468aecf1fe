// Times the panel in the real editor, by the page's own clock.
import { cpSync, mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { installBrowser, installCodeServer } from '../../scripts/editor/install.mjs';
import { root } from '../../scripts/run.mjs';
import { openWorkbench } from '../editor/workbench.mjs';
import { judge } from './measure.mjs';

const middle = times => times.sort((a, b) => a - b)[times.length >> 1];

/** From a move of the slider to the frame that shows its plot. */
async function slides(slider) {
    const page = slider.ownerDocument.defaultView, times = [];
    for (let k = 1; k <= 25; k++) {
        const start = page.performance.now(), drawn = new Promise(resolve => new page.MutationObserver(resolve).observe(page.document.querySelector('#plots .stage'), { childList: true, subtree: true }));
        slider.value = 500 + 50 * k;
        slider.dispatchEvent(new page.Event('input', { bubbles: true }));
        await drawn;
        await new Promise(page.requestAnimationFrame);
        times.push(page.performance.now() - start);
    }
    return times;
}

/** The times between frames, with a step at each. */
async function pans(stage) {
    const page = stage.ownerDocument.defaultView, times = [];
    for (let k = 0, last = page.performance.now(); k < 60; k++) {
        stage.dispatchEvent(new page.KeyboardEvent('keydown', { key: k === 0 ? '+' : k % 6 < 3 ? 'ArrowLeft' : 'ArrowRight' }));
        await new Promise(page.requestAnimationFrame);
        times.push(-last + (last = page.performance.now()));
    }
    return times;
}

export async function panel() {
    const home = mkdtempSync(path.join(os.tmpdir(), 'rbf-bench-')), folder = path.join(home, 'problems');
    process.env.RBF_BROWSER = installBrowser();
    installCodeServer();
    mkdirSync(folder);
    cpSync(path.join(root, 'examples', 'heated-plate.rbf'), path.join(folder, 'plate.rbf'));
    writeFileSync(path.join(folder, 'large.rbf'), 'domain disk((0, 0), 1) unknown u equation laplace(u) = sin(9 * x) * cos(7 * y) on boundary: u = 0 nodes scattered(count: 100000)');
    const editor = await openWorkbench(home, folder);
    const solve = async name => {
        await editor.open(name);
        await editor.runCommand('RBF: Solve');
        await editor.panel.locator('svg.field').scrollIntoViewIfNeeded();
    };
    try {
        console.log('the panel');
        judge('megabytes of the .vsix', statSync(path.join(home, 'rbf.vsix')).size / 1e6, { most: 8 });
        await solve('plate.rbf');
        judge('milliseconds from slider to plot', middle(await editor.panel.getByRole('slider', { name: 'film' }).evaluate(slides)), { most: 150 });
        await solve('large.rbf');
        judge('frames a second, panning 100,000 nodes', 1000 / middle(await editor.panel.locator('.stage').first().evaluate(pans)), { least: 30 });
    } finally {
        await editor.close();
        rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    }
}
