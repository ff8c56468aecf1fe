// The controls under a picture. Each is named for the part of the view that it sets.
import type { Plot } from '../../solver/protocol.js';
import { colourMaps } from '../../views/colour-bar.js';
import { type Content, tag } from '../../views/markup.js';
import type { View } from '../../views/view.js';

export function isLog(plot: Plot, view: View): boolean {
    return view.log ?? (plot.kind === 'field' ? plot.log : plot.kind === 'lines' && plot.logY) ?? false;
}

export function isLogX(plot: Plot, view: View): boolean {
    return view.logX ?? (plot.kind === 'lines' && plot.logX) ?? false;
}

/** @param hasSolid whether the whole of a cut solid can be asked for */
export function toolsOf(plot: Plot, isSpatial: boolean, hasSolid: boolean): Content {
    const button = (name: string, words: string, title: string): Content => tag('button', { name, title }, words), isField = plot.kind === 'field';
    const slider = (name: string, words: string, max: number): Content => tag('label', {}, words, tag('input', { name, type: 'range', min: 0, max, step: String(max / 100) }));
    return [
        isField && button('orbit', '3D', 'Turn it in space'),
        isField && !isSpatial && button('profile', 'Profile', 'Drag a line across the picture. Shift and drag does the same.'),
        plot.kind !== 'nodes' && button('log', isField ? 'Log' : 'Log y', 'A logarithmic scale'),
        plot.kind === 'lines' && button('logX', 'Log x', 'A logarithmic scale'),
        isField && [
            tag('select', { name: 'colours', 'aria-label': 'Colour map' }, tag('option', { value: '' }, 'colours'), Object.keys(colourMaps).map(name => tag('option', {}, name))),
            [['low', 'min'], ['high', 'max']].map(([name, words]) => tag('input', { name, type: 'number', step: 'any', placeholder: words, 'aria-label': `Colour bar's ${words}` })),
            plot.vector && !isSpatial && slider('deform', 'Deform', 0.25),
            isSpatial && hasSolid && [slider('slice', 'Slice', 1), tag('select', { name: 'axis', 'aria-label': 'Axis of the slice' }, [...'xyz'].map((name, value) => tag('option', { value }, name)))],
        ],
        button('reset', 'Reset', 'Drag or use the arrow keys to move. Click, then scroll or press + and −, to zoom. 0 resets.'),
    ];
}

export function showTools(root: Element, pressed: Record<string, boolean | undefined>, values: Record<string, string | number | undefined>): void {
    root.querySelectorAll<HTMLInputElement>('[name]').forEach(control => {
        if (control.name in pressed) {
            control.setAttribute('aria-pressed', String(pressed[control.name] ?? false));
        } else if (control.name in values && control !== document.activeElement) {
            control.value = String(values[control.name] ?? '');
        }
    });
}
