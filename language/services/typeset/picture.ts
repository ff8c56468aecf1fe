// A hover shows only Markdown and images, so a formula is drawn as outlines, which need no font or style sheet.
import { MathJaxNewcmFont } from '@mathjax/mathjax-newcm-font/js/svg.js';
import { liteAdaptor } from '@mathjax/src/js/adaptors/liteAdaptor.js';
import type { LiteElement } from '@mathjax/src/js/adaptors/lite/Element.js';
import { RegisterHTMLHandler } from '@mathjax/src/js/handlers/html.js';
import { TeX } from '@mathjax/src/js/input/tex.js';
import { mathjax } from '@mathjax/src/js/mathjax.js';
import { SVG } from '@mathjax/src/js/output/svg.js';

const [em, ex, widest] = [16, 7.5, 470];
/** VS Code cuts a hover's Markdown at 100,000 characters. */
const longest = 90_000;

const adaptor = liteAdaptor();
RegisterHTMLHandler(adaptor);
const page = mathjax.document('', {
    InputJax: new TeX({ packages: ['base'], formatError: (_: unknown, error: Error) => { throw error; } }),
    OutputJax: new SVG({ fontData: MathJaxNewcmFont, fontCache: 'local', displayOverflow: 'linebreak', displayAlign: 'left', linebreaks: { inline: false } }),
});

/** A data URI, or nothing for a formula that is too large or has a letter that the font lacks. */
export function pictureOf(tex: string, ink: string): string | undefined {
    let svg: LiteElement;
    try {
        svg = adaptor.firstChild(page.convert(tex, { display: true, em, ex, containerWidth: widest }) as LiteElement) as LiteElement;
    } catch {
        return undefined;
    }
    for (const side of ['width', 'height']) {
        adaptor.setAttribute(svg, side, String(Math.ceil(parseFloat(adaptor.getAttribute(svg, side)) * ex)));
    }
    adaptor.setAttribute(svg, 'style', `color:${ink}`);
    const drawing = adaptor.serializeXML(svg).replace(/ data-[\w-]+="[^"]*"/g, '').replace(/[^ -~]/gu, character => `&#${character.codePointAt(0)};`);
    const uri = `data:image/svg+xml;base64,${btoa(drawing)}`;
    return uri.length <= longest ? uri : undefined;
}
