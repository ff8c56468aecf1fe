import { operandsOf, operations, subexpressions, type Expr } from '../../language/index.js';

/** Gives a leaf's value: one for all the points, or one for each. */
export type Leaves = (leaf: Expr) => number | Float64Array;

type Operation = (a: number, b: number, c: number) => number;

interface Step {
    name: string;
    operation: Operation;
    target: number;
    a: number;
    b: number;
    c: number;
}

/** Expressions as a straight list of steps between numbered registers. No text is ever run as code. */
export interface Program {
    leaves: { expr: Expr; register: number }[];
    steps: Step[];
    outputs: number[];
    registers: number;
}

export function compile(roots: readonly Expr[]): Program {
    const registerOf = new Map<Expr, number>();
    const program: Program = { leaves: [], steps: [], outputs: [], registers: 0 };
    for (const expr of subexpressions(roots)) {
        const [a, b = a, c = a] = operandsOf(expr).map(operand => registerOf.get(operand) as number);
        const register = expr.kind === 'divergence' ? a : program.registers++;
        registerOf.set(expr, register);
        if (expr.kind === 'operation') {
            program.steps.push({ name: expr.name, operation: operations[expr.name], target: register, a, b, c });
        } else if (expr.kind !== 'divergence') {
            program.leaves.push({ expr, register });
        }
    }
    program.outputs = roots.map(root => registerOf.get(root) as number);
    return program;
}

/** A typed array is dear to make, and a small transient makes millions of runs. */
const smallMemory = new Float64Array(16_384);

/** Evaluates at `count` points, a block at a time so that the registers stay in cache. Returns an array for each root. */
export function run({ leaves, steps, outputs, registers }: Program, count: number, valueOf: Leaves): Float64Array[] {
    // Leaves may run other programs, so all are read before the memory is taken.
    const given = leaves.map(({ expr }) => (expr.kind === 'constant' ? expr.value : valueOf(expr)));
    const block = Math.max(1, Math.min(count, 128, Math.floor(2e6 / registers)));
    const memory = registers * block <= smallMemory.length ? smallMemory : new Float64Array(registers * block);
    const results = outputs.map(() => new Float64Array(count));
    for (let start = 0; start < count; start += block) {
        const length = Math.min(block, count - start);
        for (let k = 0; k < leaves.length; k++) {
            const values = given[k], at = leaves[k].register * block;
            if (typeof values !== 'number') {
                copy(memory, at, values, start, length);
            } else {
                for (let i = 0; start === 0 && i < length; i++) {
                    memory[at + i] = values;
                }
            }
        }
        for (const step of steps) {
            runStep(step, memory, block, length);
        }
        for (let k = 0; k < outputs.length; k++) {
            copy(results[k], start, memory, outputs[k] * block, length);
        }
    }
    return results;
}

function copy(target: Float64Array, to: number, source: Float64Array, from: number, length: number): void {
    if (length > 32) {
        target.set(source.subarray(from, from + length), to);
        return;
    }
    for (let i = 0; i < length; i++) {
        target[to + i] = source[from + i];
    }
}

function runStep(step: Step, memory: Float64Array, block: number, length: number): void {
    const target = step.target * block, a = step.a * block, b = step.b * block, c = step.c * block;
    // The commonest operations get loops with no call in them.
    if (step.name === 'multiply') {
        for (let i = 0; i < length; i++) {
            memory[target + i] = memory[a + i] * memory[b + i];
        }
    } else if (step.name === 'add' || step.name === 'subtract') {
        const sign = step.name === 'add' ? 1 : -1;
        for (let i = 0; i < length; i++) {
            memory[target + i] = memory[a + i] + sign * memory[b + i];
        }
    } else {
        const { operation } = step;
        for (let i = 0; i < length; i++) {
            memory[target + i] = operation(memory[a + i], memory[b + i], memory[c + i]);
        }
    }
}

/** For callers that cannot batch their points. `reader` says how to get each leaf from the argument. */
export function scalarFunction<T>(root: Expr, reader: (leaf: Expr) => (input: T) => number): (input: T) => number {
    const { leaves, steps, outputs: [output], registers } = compile([root]);
    const memory = new Float64Array(registers);
    const inputs = leaves.flatMap(({ expr, register }) => {
        if (expr.kind !== 'constant') {
            return [{ register, read: reader(expr) }];
        }
        memory[register] = expr.value;
        return [];
    });
    return input => {
        for (const { register, read } of inputs) {
            memory[register] = read(input);
        }
        for (const { operation, target, a, b, c } of steps) {
            memory[target] = operation(memory[a], memory[b], memory[c]);
        }
        return memory[output];
    };
}
