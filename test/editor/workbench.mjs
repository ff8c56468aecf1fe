import path from 'node:path';
import { chromium } from 'playwright-core';
import { serveEditor } from '../../scripts/editor/serve.mjs';
import { packExtension } from '../../scripts/package.mjs';

/** The packaged extension in a real VS Code, with `folder` open. */
export async function openWorkbench(home, folder) {
    const password = Math.random().toString(36);
    const settings = { 'editor.minimap.enabled': false, 'files.autoSave': 'off', 'workbench.colorTheme': process.env.RBF_THEME,
        'editor.autoClosingBrackets': 'never', 'editor.acceptSuggestionOnEnter': 'off' };
    const { url, stop } = await serveEditor({ home, vsix: packExtension(path.join(home, 'rbf.vsix')), password, settings });
    const browser = await chromium.launch({ executablePath: process.env.RBF_BROWSER, args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'] });
    const page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
    page.setDefaultTimeout(40_000);
    await page.addLocatorHandler(page.getByRole('button', { name: "Don't Save" }), button => button.click());
    await page.goto(`${url}?folder=${encodeURIComponent(folder)}`);
    await page.locator('input[type=password]').fill(password);
    await page.keyboard.press('Enter');
    await page.locator('.explorer-folders-view').waitFor();
    await page.keyboard.press('Control+b');

    /** A panel that takes the focus late closes the list under our hands, so it is opened again. */
    const pick = async (key, typed, label) => {
        for (let attempt = 1; ; attempt++) {
            try {
                await page.keyboard.press(key);
                await page.locator('.quick-input-box input').fill(typed, { timeout: 4000 });
                return await page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first().click({ timeout: 8000 });
            } catch (error) {
                if (attempt === 5) {
                    throw error;
                }
                await page.keyboard.press('Escape');
            }
        }
    };
    const runCommand = title => pick('F1', `>${title}`, title);
    const show = name => pick('Control+p', name, name);
    return {
        page, runCommand, show,
        panel: page.frameLocator('iframe.webview.ready').frameLocator('#active-frame'),
        async open(name) {
            await runCommand('View: Close All Editors');
            await page.locator('.tab').first().waitFor({ state: 'detached' });
            await show(name);
            await page.locator('.codelens-decoration', { hasText: 'Solve' }).waitFor();
        },
        async reload() {
            await Promise.all([page.waitForEvent('load'), runCommand('Developer: Reload Window')]);
        },
        /** With RBF_SCREENSHOTS set to a folder, keeps what the user would see, in the theme that RBF_THEME names. */
        async photograph(name) {
            if (process.env.RBF_SCREENSHOTS) {
                await page.waitForTimeout(700);
                await page.screenshot({ path: path.join(process.env.RBF_SCREENSHOTS, `${name}.png`) });
            }
        },
        async close() {
            await browser.close();
            stop();
        },
    };
}
