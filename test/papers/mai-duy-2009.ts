import { errorsFigure } from './integrated.js';

export const figures = [
    errorsFigure('Section 4.1, by collocation: the error', 'a plot', 'mai-duy-2009/laplace', [15, 27, 51, 101], { wanted: [4.8e-4, 2.0e-4, 6.3e-5, 1.7e-5] }),
];
