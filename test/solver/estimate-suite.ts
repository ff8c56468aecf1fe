// Problems whose answers are known, on which the error estimate is judged. Each source is made from its answer.
const shapes = {
    line: 'interval(0..1)', square: 'rectangle(0..1, 0..1)', disc: 'disk((0, 0), 1)', holed: 'rectangle(-1..1, -1..1) - disk((0.2, 0), 0.3)',
    ell: 'rectangle(-1..1, -1..1) - rectangle(0..1, -1..0)', half: 'rectangle(-1..1, 0..1)', cube: 'box(0..1, 0..1, 0..1)', ball: 'ball((0, 0, 0), 1)',
};
const held = 'on boundary: u = f', mixed = 'on left: u = f  on rest: dn(u) = dn(f)', robin = 'on boundary: dn(u) + u = dn(f) + f';
const wave = 'sin(4 * x) * cos(3 * y)', peak = 'exp(-100 * ((x - 0.4)^2 + (y - 0.5)^2))', front = 'atan(20 * (sqrt(x^2 + y^2 + 0.01) - 0.7))';

const made = (shape, f, { operator = 'laplace(u)', on = held, more = '' } = {}) =>
    `domain ${shapes[shape]}  unknown u  let f = ${f}  equation ${operator} = ${operator.replace(/\bu\b/g, 'f')}  ${on}  exact u = f  ${more}`;
const given = (shape, f, rest) => `domain ${shapes[shape]}  unknown u  let f = ${f}  exact u = f  ${rest}`;
const harmonic = `equation laplace(u) = 0  ${held}`, reentrant = '(x^2 + y^2)^(1 / 3) * sin(2 / 3 * (atan2(-x - y, y - x) + 3 * pi / 4))';
const crack = 'equation laplace(u) = 0  on bottom where x < 0: u = 0  on bottom where x >= 0: dn(u) = 0  on rest: u = f', root = 'sqrt(abs(sqrt(x^2 + y^2) + x) / 2)';
const count = nodes => ({ more: `nodes scattered(count: ${nodes})` });

export const suite = {
    smooth: [
        made('line', 'sin(20 * x)', count(60)),
        made('line', 'exp(x) * cos(9 * x)', { on: robin, ...count(40) }),
        made('square', wave),
        made('square', wave, { on: mixed, ...count(600) }),
        made('disc', wave, { on: robin, ...count(800) }),
        made('holed', wave, count(1000)),
        made('disc', wave, { operator: 'laplace(u) + 40 * u', ...count(1000) }),
        made('square', wave, { operator: 'div((1 + x^2 + u^2) * grad(u))', ...count(500) }),
        made('square', wave, { operator: '10 * dxx(u) + dxy(u) + dyy(u)', ...count(700) }),
        made('square', wave, { more: 'nodes grid(points: 25)  method fd' }),
        made('disc', wave, { more: 'nodes scattered(count: 600)  method rbffd(degree: 2)' }),
        made('square', wave, { operator: 'laplace(laplace(u))', on: 'on boundary: u = f, dn(u) = dn(f)', ...count(600) }),
        made('cube', 'sin(2 * x + y) * exp(z)', count(900)),
        made('holed', 'exp(x * y) * sin(5 * y)', { on: robin, operator: 'laplace(u) + 5 * dy(u) - u', ...count(700) }),
        made('line', 'cos(12 * x^2)', { operator: 'dx((1 + x) * dx(u)) - sin(u)', on: mixed, ...count(70) }),
        made('ball', 'sin(2 * x + y) * exp(z)', { on: robin, ...count(900) }),
    ],
    steep: [
        made('line', 'exp((x - 1) / 0.01)', { operator: '0.01 * dxx(u) - dx(u)', ...count(200) }),
        made('line', 'tanh(40 * (x - 0.5))', count(120)),
        made('square', peak),
        made('square', peak, count(500)),
        made('square', peak, { on: mixed, ...count(900) }),
        made('square', front),
        made('square', front, { operator: 'laplace(u) - u^3', ...count(900) }),
        made('square', 'exp(-30 * x) + exp(-30 * y)', { operator: 'laplace(u) - 900 * u' }),
        made('square', 'exp(40 * (x - 1)) * sin(pi * y)', { operator: 'laplace(u) - 40 * dx(u)' }),
        made('disc', 'tanh(12 * (x + 0.5 * y))', count(1100)),
        made('holed', '1 / (1 + 60 * ((x + 0.5)^2 + y^2))', { on: robin, ...count(1200) }),
        made('disc', 'log((x - 1.05)^2 + y^2)', count(1200)),
        made('cube', 'exp(-15 * ((x - 0.4)^2 + (y - 0.5)^2 + (z - 0.5)^2))', count(1200)),
    ],
    singular: [
        given('ell', reentrant, harmonic),
        given('ell', reentrant, `${harmonic}  nodes scattered(count: 600, grading: false)`),
        given('ell', reentrant, `${harmonic}  nodes grid(points: 31)  method fd`),
        given('half', root, crack),
        given('half', root, `${crack}  nodes scattered(count: 800, grading: false)`),
        given('square', '(x^2 + y^2)^0.75 * cos(1.5 * atan2(y, x))', `${harmonic}  nodes scattered(count: 800)`),
        given('line', 'x^1.5', `equation dxx(u) = 0.75 / sqrt(x)  ${held}  nodes scattered(count: 80)`),
        given('ell', '(x^2 + y^2)^(2 / 3) * sin(4 / 3 * (atan2(-x - y, y - x) + 3 * pi / 4))', `${harmonic}  nodes scattered(count: 900)`),
        made('disc', '(x^2 + y^2 + 1e-12)^1.25', count(700)),
        made('square', 'abs(x - 0.47)^3 * (1 + y)', count(800)),
        given('disc', '-log(x^2 + y^2 + 1e-3)', 'equation laplace(u) = laplace(f)  on boundary: u = f'),
    ],
};
