// Prints the GFLOP/s of one thread's dense products: the middle of a hundred.
import { sizing, Workspace } from '../../solver/algebra/kernels.js';

const size = 240, space = new Workspace(), [own, a, b, c] = [sizing().packingBytes(), ...[1, 2, 3].map(() => 8 * size * size)].map(bytes => space.reserve(bytes));
space.kernels.useOwnSpace(own);
const rates = Array.from({ length: 100 }, () => {
    const start = performance.now();
    space.kernels.subtractProduct(size, size, size, a, size, b, 1, size, c, size);
    return 2 * size ** 3 / (performance.now() - start) / 1e6;
});
console.log(rates.sort((x, y) => x - y)[50].toFixed(1));
