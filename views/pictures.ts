import type { Plot } from '../solver/protocol.js';
import { drawingWidth, type Drawing } from './axes.js';
import { drawField } from './field-plot.js';
import { drawLines } from './line-plot.js';
import { render, tag, type Markup } from './markup.js';
import { drawNodes } from './node-plot.js';
import { drawSurface } from './surface-plot.js';
import type { View } from './view.js';

const titleHeight = 34;

export function draw(plot: Plot, view?: View): Drawing {
    return plot.kind === 'field' ? (plot.raised ? drawSurface(plot) : drawField(plot, view)) : plot.kind === 'lines' ? drawLines(plot, view) : drawNodes(plot, view);
}

/** One plot, for a page that gives it its font and its colour. */
export function inlinePicture(plot: Plot, { height, content } = draw(plot)): Markup {
    return tag('svg', { viewBox: `0 0 ${drawingWidth} ${Math.ceil(height)}`, role: 'img', 'aria-label': plot.title,
        class: plot.kind, fill: 'currentColor', 'font-size': 12 }, content);
}

/** An SVG file of the plots, one below the other. */
export function pictureSheet(plots: readonly Plot[]): string {
    let top = 0;
    const groups = plots.map(plot => {
        const { height, content } = draw(plot);
        const title = tag('text', { x: drawingWidth / 2, y: -10, 'text-anchor': 'middle', 'font-size': Math.max(8, Math.min(15, 900 / plot.title.length)) },
            plot.title);
        const group = tag('g', { transform: `translate(0 ${top + titleHeight})` }, title, content);
        top += titleHeight + Math.ceil(height);
        return group;
    });
    const sheet = tag('svg', {
        xmlns: 'http://www.w3.org/2000/svg', width: drawingWidth, height: top, viewBox: `0 0 ${drawingWidth} ${top}`,
        color: '#1f2328', fill: 'currentColor', 'font-size': 12, 'font-family': 'DejaVu Sans, Helvetica, Arial, sans-serif',
    }, tag('rect', { width: drawingWidth, height: top, fill: '#fff' }), groups);
    return `<?xml version="1.0" encoding="UTF-8"?>\n${render(sheet)}\n`;
}
