// One problem of each kind, with an exact solution. None names its nodes, so each method gets its own.
const plane = 'let f = sin(2*x + y) + exp(x*y / 2)  unknown u  exact u = f';
const square = 'domain rectangle(0..1, 0..1)';

export const kinds = {
    'Variable coefficients': `${plane}  ${square}  let L(v) = div((1 + x^2 + y) * grad(v)) + x * dy(v) - v
        equation L(u) = L(f)  on boundary: u = f`,
    'Flux': `${plane}  ${square}  equation laplace(u) = laplace(f)
        on left: u = f  on top: dn(u) + u = dn(f) + f  on rest: dn(u) = dn(f)`,
    'Curved': `${plane}  region rim = disk((0, 0), 1)  region hole = disk((0.1, 0), 0.4)  domain rim - hole
        equation laplace(u) = laplace(f)  on rim: u = f  on hole: dn(u) = dn(f)`,
    'Nonlinear': `${plane}  ${square}  let N(v) = div((1 + v^2) * grad(v)) - v^3  equation N(u) = N(f)  on boundary: u = f`,
    'Transient': `let f = exp(-t) * sin(2*x + y) + t * x  unknown u  exact u = f  ${square}  let H(v) = dt(v) + dx(v) - laplace(v)
        equation H(u) = H(f)  on boundary: u = f  initial u = sin(2*x + y)  solve transient(until: 0.5, frames: 1)`,
    'Wave': `let f = sin(pi*x) * sin(pi*y) * cos(sqrt(2) * pi * t)  unknown u  exact u = f  ${square}
        equation dtt(u) = laplace(u)  on boundary: u = 0  initial u = sin(pi*x) * sin(pi*y), dt(u) = 0  solve transient(until: 3, frames: 1, step: 0.02)`,
    'Transport': `let f = sin(3 * (x - t) + y - 0.3 * t)  unknown u  exact u = f  ${square}  equation dt(u) + dx(u) + 0.3 * dy(u) = 0
        on left, bottom: u = f  initial u = sin(3*x + y)  solve transient(until: 6, frames: 1, step: 0.05)`,
    'System': `let f = (sin(x + y), exp(x * y / 2))  unknown w: vector  exact w = f  ${square}  let E(v) = laplace(v) + 2 * grad(div(v))
        equation E(w) = E(f)  on boundary: w = f`,
    'Modes': `${square}  unknown u, k: eigenvalue  equation -laplace(u) = k * u  on boundary: u = 0  solve modes(count: 1)
        report miss = abs(eigenvalue(1) / (2 * pi^2) - 1)`,
    'Fourth order': `${plane}  ${square}  equation laplace(laplace(u)) = laplace(laplace(f))  on boundary: u = f, dn(u) = dn(f)`,
    '1D': `let f = sin(3*x) + exp(x)  unknown u  exact u = f  domain interval(0..2)
        equation dxx(u) - x * dx(u) = dxx(f) - x * dx(f)  on left: u = f  on right: dx(u) = dx(f)`,
    '3D': `let f = sin(x + y) * exp(z / 2)  unknown u  exact u = f  domain box(0..1, 0..1, 0..1)
        equation laplace(u) = laplace(f)  on right: dn(u) = dn(f)  on rest: u = f`,
};
