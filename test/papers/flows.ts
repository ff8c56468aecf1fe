import { figure, near, varied } from './figures.js';

/** The reports of a paper's file. `from` names a parameter and the easier values that lead up to its own. */
export function reportsOf(name, { from, edit = text => text, ...changes } = {}) {
    const [key, ...easier] = from ?? [], { [key]: last, ...others } = changes;
    return varied(name, from ? { ...others, edit: text => `${edit(text)} sweep ${key} in [${[...easier, last]}]` } : { ...changes, edit }).reports;
}

/**
 * A row with some of a file's reports, as magnitudes.
 * @param published their values by name, as they are printed
 * @param options `share` is how near ours must be, to those or to `wanted`
 */
export function reportsFigure(label, published, name, { share = 0.01, wanted, needs = 'long', ...changes } = {}) {
    const texts = Object.values(published);
    return figure(label, texts.join(', '), () => {
        const reports = reportsOf(name, changes), found = Object.keys(published).map(key => Math.abs(reports[key]));
        return near(found, wanted ?? texts.map(Number), share).map((value, i) => value.toFixed(texts[i].split('.')[1].length)).join(', ');
    }, needs);
}

/** The least u on the upright centre line of the driven cavity, and the greatest and the least v on the other. */
export function cavityFigure(label, Re, n, published, paper, options = {}) {
    const [u_min, v_max, v_min] = published.split(' ');
    return reportsFigure(`${label}, Re = ${Re}, n = ${n}`, { u_min, v_max, v_min }, `${paper}/cavity`, { Re, n, from: Re > 400 ? ['Re', 100, 400] : undefined, ...options });
}
