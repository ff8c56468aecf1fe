import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { TextDocument } from 'langium';
import { root } from '../support.js';

export const examples = readdirSync(path.join(root, 'examples'), { recursive: true }).filter(name => name.endsWith('.rbf')).sort()
    .map(name => ({ name, text: readFileSync(path.join(root, 'examples', name), 'utf8') }));

/** A text with `‸` at the cursor, as the text and the offset. */
export const cursorIn = marked => [marked.replace('‸', ''), marked.indexOf('‸')];

export const documentOf = text => TextDocument.create('', 'rbf', 0, text);
export const edited = (text, edits) => TextDocument.applyEdits(documentOf(text), edits);
