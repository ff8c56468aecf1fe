import { expect } from 'vitest';
import { figure, listed, varied } from './figures.js';

const nodes = Array.from({ length: 121 }, (_, k) => [k % 11 / 10, Math.floor(k / 11) / 10]), overNodes = value => nodes.map(node => `at(${value}, (${node}))`).join(' + ');
const velocityError = `report miss = sqrt((${overNodes('(dy(psi) - dy(f))^2 + dx(psi)^2')}) / (${overNodes('dy(f)^2')}))`;

export const figures = [
    figure('Table I: the error of the velocity, for β = 5 to 10', listed([1.59e-6, 7.31e-7, 3.16e-7, 2.70e-7, 4.18e-7, 1.97e-7]), () => listed([5, 6, 7, 8, 9, 10].map(beta => {
        const { miss } = varied('mai-duy-2001/channel', { beta, edit: text => `${text} ${velocityError}` }).reports;
        expect(miss).toBeLessThan(5e-6);
        return miss;
    })), 'long'),
];
