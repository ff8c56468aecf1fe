// The measurement behind the default degree and node count.
const smooth = `let f = sin(3*x) * cos(2*y) + exp(x*y)  region a = disk((0, 0), 1)  region b = disk((0.1, 0), 0.4)  domain a - b
    unknown u  equation laplace(u) = laplace(f)  on a: u = f  on b: dn(u) = dn(f)  exact u = f`;
const singular = `let f = sqrt((sqrt(x^2 + y^2) + x) / 2)  domain rectangle(-1..1, 0..1)  unknown u  equation laplace(u) = 0
    on bottom where x >= 0: dn(u) = 0  on rest: u = f  exact u = f`;

export const trials = [2, 4, 6, 8].map(degree => ({ degree, problems: [smooth, singular].map(text => `${text}  method rbffd(degree: ${degree})`) }));
