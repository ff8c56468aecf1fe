"""Integrated kernels by quadrature, and stencils on a line by a plain least norm in many digits. Reads JSON, and prints JSON."""
import json
import sys

import mpmath as mp


def integrated(kernel, s, times):
    """The antiderivative that vanishes at 0, with all below it."""
    return mp.quad(lambda v: (s - v) ** (times - 1) / mp.factorial(times - 1) * kernel(v), [0, s])


def antiderivative(kind, s, t, a, times):
    radial = (lambda square: mp.sqrt(square + a * a)) if kind == 'multiquadric' else (lambda square: square * mp.log(square) / 2)
    if times == 'across':
        return float(mp.quad(lambda v, w: radial(v * v + w * w), [s / 2, s], [t / 2, t]))
    return float(integrated(lambda v: radial(v * v + t * t), mp.mpf(s), times))


def stencil(points, compact, width):
    """The second derivative at 0, from the values at the points and the second derivatives at `compact`."""
    mp.mp.dps = 150

    def functions(x, order):
        row = []
        for centre in points:
            s = mp.mpf(x) - centre
            root = mp.sqrt(s * s + mp.mpf(width) ** 2)
            row.append(root if order else (s * s / 6 - mp.mpf(width) ** 2 / 3) * root + mp.mpf(width) ** 2 * s / 2 * mp.log(s + root))
        return row + ([0, 0] if order else [x, 1])

    data = mp.matrix([functions(x, 0) for x in points] + [functions(x, 2) for x in compact])
    return [float(weight) for weight in mp.lu_solve(data * data.T, data * mp.matrix(functions(0, 2)))]


print(json.dumps([(stencil if 'points' in case else antiderivative)(**case) for case in json.load(sys.stdin)]))
