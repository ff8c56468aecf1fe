import { expect } from 'vitest';
import { figure, listed, varied } from './figures.js';
import { cavityFigure, reportsFigure } from './flows.js';

const nodes = Array.from({ length: 121 }, (_, k) => [k % 11 / 10, Math.floor(k / 11) / 10]), overNodes = value => nodes.map(node => `at(${value}, (${node}))`).join(' + ');
const velocityError = `report miss = sqrt((${overNodes('(dy(psi) - dy(f))^2 + dx(psi)^2')}) / (${overNodes('dy(f)^2')}))`;

export const figures = [
    figure('Table I: the error of the velocity, for β = 5 to 10', listed([1.59e-6, 7.31e-7, 3.16e-7, 2.70e-7, 4.18e-7, 1.97e-7]), () => listed([5, 6, 7, 8, 9, 10].map(beta => {
        const { miss } = varied('mai-duy-2001/channel', { beta, edit: text => `${text} ${velocityError}` }).reports;
        expect(miss).toBeLessThan(5e-6);
        return miss;
    })), 'long'),
    cavityFigure('Tables III to V, the cavity: −u, v, −v', 100, 11, '0.218 0.188 0.270', 'mai-duy-2001', { share: 0.05 }),
    ...[[3, 11, '3.659', '3.707'], [4, 11, '16.206', '19.639'], [5, 11, '33.961', '67.533']].map(([power, n, u_max, v_max]) =>
        reportsFigure(`Tables IX to XI, the heated cavity: u, v at Ra = 1e${power}, n = ${n}`, { u_max, v_max }, 'mai-duy-2001/heated',
            { n, Ra: 10 ** power, from: power > 4 ? ['Ra', 1e4, 3e4] : undefined, share: 0.02 })),
];
