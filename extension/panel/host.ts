// The page's link with the extension, and what it keeps while it is hidden or reloaded.
import type { Question, Questions } from '../../solver/protocol.js';
import { type Content, render } from '../../views/markup.js';
import type { View } from '../../views/view.js';
import type { FromPanel, ToPanel } from './messages.js';

export interface Memory {
    source?: string;
    views: Record<string, View | undefined>;
    run?: number;
    frame?: number;
}

declare function acquireVsCodeApi(): { postMessage(message: FromPanel): void; getState(): Memory | undefined; setState(memory: Memory): void };

const editor = acquireVsCodeApi(), waiting = new Map<number, (reply: NonNullable<ToPanel['reply']>) => void>();
let [lastQuestion, saving] = [0, 0];

export const memory = editor.getState() ?? { views: {} };

export function send(message: FromPanel): void {
    editor.postMessage(message);
}

export function remember(change: Partial<Memory> = {}): void {
    Object.assign(memory, change);
    window.clearTimeout(saving);
    saving = window.setTimeout(() => editor.setState(memory), 50);
}

export function ask<Kind extends 'solid' | 'stencil'>(question: Question<Kind>): Promise<Questions[Kind]['answer']> {
    send({ kind: 'ask', id: ++lastQuestion, question: question as Question<'solid' | 'stencil'> });
    return new Promise((resolve, reject) => waiting.set(lastQuestion, ({ answer, refusal }) => (refusal === undefined ? resolve(answer as Questions[Kind]['answer']) : reject(new Error(refusal)))));
}

export function listen(onChange: (change: ToPanel) => void): void {
    window.addEventListener('message', ({ data, data: { reply } }: MessageEvent<ToPanel>) => {
        if (reply) {
            waiting.get(reply.id)?.(reply);
            waiting.delete(reply.id);
        } else {
            onChange(data);
        }
    });
    send({ kind: 'ready' });
}

export function part<Kind extends HTMLElement = HTMLInputElement>(selector: string, root: ParentNode = document): Kind {
    return root.querySelector(selector) as Kind;
}

const filled = new WeakMap<Element, string>();

/** Leaves the same content alone, with its focus. */
export function fill(element: Element, content: Content): void {
    const text = render(content);
    if (filled.get(element) !== text) {
        element.innerHTML = text;
        filled.set(element, text);
    }
}
