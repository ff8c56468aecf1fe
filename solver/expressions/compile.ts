import { operandsOf, operations, subexpressions, type Expr } from '../../language/index.js';

/** Gives a leaf's value: one for all the points, or one for each. */
export type Leaves = (leaf: Expr) => number | ArrayLike<number> & { subarray(from: number, to: number): ArrayLike<number> };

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

/** Evaluates at `count` points, a block at a time so that the registers stay in cache. Returns an array for each root. */
export function run({ leaves, steps, outputs, registers }: Program, count: number, valueOf: Leaves): Float64Array[] {
    const block = Math.max(1, Math.min(count, 128, Math.floor(2e6 / registers)));
    const memory = new Float64Array(registers * block);
    const varying = leaves.flatMap(({ expr, register }) => {
        const values = expr.kind === 'constant' ? expr.value : valueOf(expr);
        if (typeof values !== 'number') {
            return [{ values, register }];
        }
        memory.fill(values, register * block, (register + 1) * block);
        return [];
    });
    const results = outputs.map(() => new Float64Array(count));
    for (let start = 0; start < count; start += block) {
        const length = Math.min(block, count - start);
        for (const { values, register } of varying) {
            memory.set(values.subarray(start, start + length), register * block);
        }
        for (const step of steps) {
            runStep(step, memory, block, length);
        }
        outputs.forEach((register, i) => results[i].set(memory.subarray(register * block, register * block + length), start));
    }
    return results;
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
