"""Stencil weights by a plain solve in hundreds of digits. Reads a list of cases as JSON, and prints their weights."""
import itertools
import json
import sys

import mpmath as mp

KERNELS = {
    'gaussian': lambda z, dimension: mp.exp(-z),
    'multiquadric': lambda z, dimension: mp.sqrt(1 + z),
    'inverse_multiquadric': lambda z, dimension: 1 / mp.sqrt(1 + z),
    'inverse_quadratic': lambda z, dimension: 1 / (1 + z),
    'multiquadric32': lambda z, dimension: mp.sqrt(1 + z) ** 3,
    'bessel': lambda z, dimension: mp.hyp0f1(mp.mpf(dimension + 2) / 2, -z / 4),
    'wendland': lambda z, dimension: max(0, 1 - mp.sqrt(z)) ** 8 * (1 + 8 * mp.sqrt(z) + 25 * z + 32 * mp.sqrt(z) ** 3),
}


def weights(kernel, shape, degree, points, derivatives):
    """The target is the sum of the derivatives, at the first point."""
    dimension, size = len(points[0]), len(points)
    mp.mp.dps = 60 + (0 if shape >= 1 else 4 * size + 30) * (1 if shape > 0 else 3)
    # The flat limit differs from this by about its square.
    shape = mp.mpf(shape or '1e-10')
    points = [[mp.mpf(place) for place in point] for point in points]
    powers = [one for one in itertools.product(range(degree + 1), repeat=dimension) if sum(one) <= degree]
    basis = [lambda *x, centre=centre: KERNELS[kernel](shape ** 2 * mp.fsum((a - b) ** 2 for a, b in zip(x, centre)), dimension) for centre in points]
    basis += [lambda *x, one=one: mp.fprod(a ** k for a, k in zip(x, one)) for one in powers]
    matrix = mp.zeros(len(basis))
    for i, function in enumerate(basis):
        for j, point in enumerate(points[:i + 1]):
            matrix[i, j] = matrix[j, i] = function(*point)
    right = [mp.fsum(mp.diff(function, points[0], orders) for orders in derivatives) for function in basis]
    return [float(weight) for weight in mp.lu_solve(matrix, right)][:size]


print(json.dumps([weights(**case) for case in json.load(sys.stdin)]))
