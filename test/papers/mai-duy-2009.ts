import { reportsFigure } from './flows.js';
import { errorsFigure } from './integrated.js';

const [laplace, layer] = ['laplace', 'layer'].map(name => `mai-duy-2009/${name}`), method = 'irbf_local(beta: 1, form: volume, quadrature: 5)';

export const figures = [
    errorsFigure('Section 4.1, by collocation: the error', 'a plot', laplace, [15, 27, 51, 101], { wanted: [4.8e-4, 2.0e-4, 6.3e-5, 1.7e-5] }),
    errorsFigure('The same by control volumes', 'a plot', laplace, [15, 27, 51], { method, wanted: [6.3e-5, 8.3e-6, 2.3e-6] }),
    errorsFigure('The same', '1.9e-7 at the second', laplace, [101, 203], { method, wanted: [7.0e-7, 1.9e-7] }),
    errorsFigure('Table 3, at Pe = 100', [1.00e-1, 3.69e-3], layer, [11, 51]),
    errorsFigure('The same', [9.36e-4, 6.15e-5], layer, [101, 401]),
    errorsFigure('The same by `fd(order: 2, form: volume)`', [2.69e-1, 1.83e-2, 4.25e-3, 2.50e-4], layer, [11, 51, 101, 401], { method: 'fd(order: 2, form: volume)' }),
    reportsFigure('The triangular cavity by collocation: −ψ, against the five-point stencils', { strength: '0.2481' }, 'mai-duy-2009/triangle', { share: 0.03 }),
];
