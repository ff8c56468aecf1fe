/** Text that is already markup. Anything else is escaped on the way in, so users' text stays text. */
export class Markup {
    constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];
export type Attributes = Record<string, string | number | undefined>;

function escape(text: string): string {
    // XML has no way to write most control characters.
    return text.replace(/[&<>"']/g, character => `&#${character.charCodeAt(0)};`).replace(/[^\t\n\r -\uFFFD]/g, '\uFFFD');
}

export function render(content: Content): string {
    if (content === false || content === undefined) {
        return '';
    }
    return content instanceof Markup ? content.text : typeof content === 'object' ? content.map(render).join('') : escape(String(content));
}

const withoutEnd = new Set(['meta', 'link', 'input']);

export function tag(name: string, attributes: Attributes, ...children: Content[]): Markup {
    const written = Object.entries(attributes).map(([key, value]) =>
        (value === undefined ? '' : ` ${key}="${typeof value === 'number' ? Math.round(value * 100) / 100 : escape(value)}"`));
    return new Markup(`<${name}${written.join('')}>${withoutEnd.has(name) ? '' : `${render(children)}</${name}>`}`);
}
