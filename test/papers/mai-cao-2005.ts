import { below, figure, listed, near, varied } from './figures.js';

const thinPlate = 'irbf_global(kernel: thin_plate)';

function errorsAt(places, changes) {
    const edit = text => `${text} ${places.map((x, k) => `report e${k} = abs(at(u - sin(pi * x) * exp(-pi^2 * t), ${x}))`).join(' ')}`;
    return Object.values(varied('mai-cao-2005/heat', { ...changes, edit }).reports);
}

/** The largest over the steps, at (0.8, 0.8). */
function forcedError(method) {
    return Math.max(...[1, 2, 3, 4, 5, 6, 7, 8].map(k => varied('mai-cao-2005/forced',
        { method, edit: text => `${text.replace('until: 4', `until: ${k / 2}`).replace('frames: 16', 'frames: 1')} report e = abs(at(u - f, (0.8, 0.8)))` }).reports.e));
}

const largest = (name, method) => varied(`mai-cao-2005/${name}`, { method }).errors.u.max;
const listedBelow = (found, most) => listed(below(found, most), 3);

export const figures = [
    ...[['Table 1, thin plate: the errors at x = 0.1, 0.5', [3.341e-6, 1.689e-5], [0.1, 0.5], { method: thinPlate }], ['The same with the multiquadric', [1.908e-6, 5.035e-6], [0.1, 0.5], {}],
        ['Table 2, thin plate: at x = 0.2, 0.4', [4.362e-5, 4.384e-5], [0.2, 0.4], { method: thinPlate, n: 6, step: 0.02 }]]
        .map(([name, published, places, changes]) => figure(name, listed(published, 4), () => listed(near(errorsAt(places, changes), published, 0.002), 4))),
    figure('The same with the multiquadric; ours with β = 2.2', listed([1.821e-5, 1.176e-5], 4), () =>
        listed(near(errorsAt([0.2, 0.4], { method: 'irbf_global(beta: 2.2)', n: 6, step: 0.02 }), [1.7e-5, 9.5e-6], 0.05), 4)),
    figure('Table 5: the multiquadric and the thin plate; ours on 81 nodes, not 25', '1.18e-4, 1.55e-4', () =>
        listedBelow([undefined, 'irbf_global(kernel: thin_plate, nested: true)'].map(forcedError), [1.18e-4, 2.1e-4]), 'long'),
    figure('Tables 6, 7: the string, by both', '2.22e-5, 9.78e-5', () => listed(near([undefined, thinPlate].map(method => largest('string', method)), [1.93e-5, 9.17e-5], 0.05), 3)),
    figure('Tables 10, 11: advection and diffusion, by both; ours in 200 steps', '5.92e-5, 1.22e-3', () => listedBelow([undefined, thinPlate].map(method => largest('drift', method)), [5.92e-5, 1.22e-3])),
];
