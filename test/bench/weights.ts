// The weights of dxx and dyy on 30-node stencils whose members are known, as the NumPy peer's are. Prints the seconds, as JSON.
// The arguments are the numbers of stencils and of threads.
import { onMachine } from '../../solver/algebra/machine.js';
import { randomStream } from '../../solver/algebra/random.js';
import { nodeMachine } from '../../solver/command/node-machine.js';
import { Stencils } from '../../solver/stencils/stencils.js';

const [count, threads] = process.argv.slice(2).map(Number), size = 30, side = Math.ceil(Math.sqrt(count)), width = side + 8, random = randomStream(0);
const jittered = place => Float64Array.from({ length: width * width }, (_, i) => place(i) + 0.5 * random());
const points = [jittered(i => i % width), jittered(i => Math.floor(i / width)), new Float64Array(width * width)];
const offsets = Array.from({ length: 81 }, (_, k) => [k % 9 - 4, Math.floor(k / 9) - 4]).sort((a, b) => Math.hypot(...a) - Math.hypot(...b)).slice(0, size).map(([x, y]) => x + width * y);
const members = new Int32Array(size), even = [1, 1, 1];
const around = { nodes: {}, points, aspect: () => even, plainSearch: () => undefined, stencil(node) {
    for (let k = 0; k < size; k++) {
        members[k] = node + offsets[k];
    }
    return members;
} };
const centres = Int32Array.from({ length: count }, (_, i) => 4 + i % side + width * (4 + Math.floor(i / side))), weights = new Float64Array(2 * size * count);
const start = performance.now();
let done = 0;
onMachine(nodeMachine(threads), () => new Stencils(around, { dimension: 2, power: 3, degree: 4, size }, [], { targets: [[2, 0, 0], [0, 2, 0]] })
    .solve(centres, ({ results }) => weights.set(results, 2 * size * done++)));
console.log(JSON.stringify({ nodes: done, seconds: (performance.now() - start) / 1000 }));
