"""The error of a linear scheme for advection, exact in time, on a periodic grid of unit spacing. Reads the scheme as JSON."""
import json
import sys

import numpy as np
from scipy.linalg import expm

given = json.load(sys.stdin)
size, time, (alpha, beta) = given['size'], given['time'], given['velocity']
kx, ky = np.meshgrid(*[2 * np.pi * np.fft.fftfreq(size)] * 2, indexing='ij')
x, y = np.meshgrid(*[np.fft.fftfreq(size, 1 / size)] * 2, indexing='ij')


def symbol(row):
    """What a row makes of a wave in each of u, its two slopes, and its mixed derivative."""
    parts = np.zeros((size, size, 4), complex)
    for kind, i, j, weight in row:
        parts[..., kind] += weight * np.exp(1j * (kx * i + ky * j))
    return parts


def pulse(x, y):
    x, y = (x + size / 2) % size - size / 2, (y + size / 2) % size - size / 2
    return np.exp(-0.09 * (x * x + y * y))


closing = symbol(given['closing'])
xx, yy, xy = symbol(given['xx'])[..., :3], symbol(given['yy'])[..., :3], -closing[..., :3] / closing[..., 3:]
rates = -np.stack([np.broadcast_to([0, alpha, beta], xx.shape), alpha * xx + beta * xy, alpha * xy + beta * yy], axis=-2)
start = np.stack([np.fft.fft2(factor * pulse(x, y)) for factor in (1, -0.18 * x, -0.18 * y)], axis=-1)
end = np.fft.ifft2((expm(time * rates)[..., 0, :] * start).sum(axis=-1)).real
print(json.dumps(np.abs(end - pulse(x - alpha * time, y - beta * time)).max()))
