import { randomBytes } from 'node:crypto';
import type * as vscode from 'vscode';
import { Markup, render, tag } from '../views/markup.js';
import { reportStyle } from '../views/style.js';
import { panelStyle } from './panel/style.js';

/** Only our own script and style may run, and nothing may be fetched. */
export function pageOf(script: vscode.Uri): string {
    const nonce = randomBytes(16).toString('hex');
    const head = tag('head', {},
        tag('meta', { charset: 'utf-8' }),
        tag('meta', { 'http-equiv': 'Content-Security-Policy',
            content: `default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'` }),
        tag('style', { nonce }, new Markup(reportStyle + panelStyle)));
    const body = tag('body', {}, tag('script', { nonce, src: script.toString() }));
    return `<!DOCTYPE html>${render(tag('html', { lang: 'en' }, head, body))}`;
}
