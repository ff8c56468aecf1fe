import { GrammarUtils, type AstNode } from 'langium';
import { NotDifferentiable } from '../algebra/differentiate.js';
import { ExpressionTooLarge } from '../algebra/expression.js';
import { startOfFile, type Diagnostic, type SourceRange } from '../diagnostic.js';
import { type Files, noFiles, Unreadable } from '../files.js';
import type * as ast from '../syntax/generated/ast.js';
import { rangeInFile } from '../syntax/kept.js';
import type { Value } from './values.js';

/** Unwinds from a fault that has been reported already, so that one slip gives one message. */
class Abandoned extends Error {}
const abandoned = new Abandoned();

export type ValueDefinition = ast.Param | ast.Let | ast.Report | ast.Unknown;

/** A function's arguments by name. One without a value stands for any argument, while a body is checked alone. */
export type Locals = ReadonlyMap<string, Value | undefined>;
export const noLocals: Locals = new Map();

/** A node, or one of its properties. */
export type Site = AstNode | readonly [AstNode, string, number?];

const mostSteps = 1_000_000;

/** The names and the diagnostics of one pass from syntax to Problem. */
export class Context {
    readonly diagnostics: Diagnostic[] = [];
    readonly values = new Map<string, ValueDefinition>();
    readonly functions = new Map<string, ast.Let>();
    readonly regions = new Map<string, ast.Region>();
    /** The scalar components of each unknown. */
    readonly fieldsOf = new Map<ast.Unknown, number[]>();
    /** Statements that came from the command line, with their flag. */
    readonly flags = new Map<AstNode, string>();
    dimension = 2;
    eigenvalue?: ast.Unknown;

    private readonly results = new Map<AstNode, unknown>();
    private readonly pending: (AstNode & { name?: string })[] = [];
    private steps = 0;

    constructor(readonly statements: ast.Statement[], readonly parameters: Readonly<Record<string, number>>, readonly files: Files = noFiles) {}

    all<T extends ast.Statement>(is: (node: unknown) => node is T): T[] {
        return this.statements.filter(is);
    }

    rangeOf(site: Site): SourceRange {
        const [node, property, index] = Array.isArray(site) ? site as [AstNode, string, number?] : [site as AstNode];
        const range = ((property && GrammarUtils.findNodeForProperty(node.$cstNode, property, index)) || node.$cstNode)?.range ?? startOfFile;
        let statement = node;
        while (statement.$container?.$container) {
            statement = statement.$container;
        }
        const flag = this.flags.get(statement);
        return flag ? { ...startOfFile, flag } : rangeInFile(statement, range);
    }

    report(severity: Diagnostic['severity'], site: Site, message: string, code?: string): void {
        this.diagnostics.push({ severity, message, range: this.rangeOf(site), code });
    }

    fail(site: Site, message: string, code?: string): never {
        this.report('error', site, message, code);
        throw abandoned;
    }

    abandon(): never {
        throw abandoned;
    }

    /** Gives nothing if the work meets a fault. */
    attempt<T>(site: Site, work: () => T): T | undefined {
        try {
            return work();
        } catch (error) {
            if (error instanceof NotDifferentiable || error instanceof ExpressionTooLarge || error instanceof Unreadable) {
                this.report('error', site, error.message);
            } else if (!(error instanceof Abandoned)) {
                throw error;
            }
            return undefined;
        }
    }

    /** Reads a file, and puts any fault in it on its name. */
    read<T>(site: Site, work: (files: Files) => T): T {
        return this.attempt(site, () => work(this.files)) ?? this.abandon();
    }

    /** Tries every item before giving up, so that all the faults of an expression show at once. */
    each<N extends AstNode, T>(nodes: readonly N[], work: (node: N, index: number) => T): T[] {
        const results = nodes.map((node, index) => this.attempt(node, () => ({ value: work(node, index) })));
        return results.map(result => (result ?? this.abandon()).value);
    }

    /** The results of the items that have no fault. */
    collect<N extends AstNode, T>(nodes: readonly N[], work: (node: N) => T | T[]): T[] {
        return nodes.flatMap(node => this.attempt(node, () => work(node)) ?? []);
    }

    /** Works inside a definition, and refuses one that leads back to itself. */
    within<T>(definition: AstNode & { name?: string }, use: Site, work: () => T): T {
        if (this.pending.includes(definition)) {
            const loop = [...this.pending.slice(this.pending.indexOf(definition)), definition].map(node => node.name ?? 'domain');
            this.fail(use, `Circular definition: '${loop[0]}' is defined in terms of itself (${loop.join(' → ')}).`, 'circular');
        }
        this.pending.push(definition);
        try {
            return work();
        } finally {
            this.pending.pop();
        }
    }

    /** Lowers a definition on first use, which is what lets statements come in any order. */
    once<T>(definition: AstNode & { name?: string }, use: Site, work: () => T): T {
        if (!this.results.has(definition)) {
            this.results.set(definition, this.within(definition, use, () => this.attempt(definition, work)));
        }
        return this.results.get(definition) as T | undefined ?? this.abandon();
    }

    /** Functions that call each other twice over can take for ever without growing the expression. */
    countStep(node: AstNode): void {
        if (++this.steps === mostSteps) {
            this.fail(node, 'The functions of this file take too many steps to expand.');
        } else if (this.steps > mostSteps) {
            this.abandon();
        }
    }
}

/** The node as typed, on one line. */
export function textOf(node: AstNode): string {
    return (node.$cstNode?.text ?? '').replace(/"[^"]*"|(?:\s|\/\*[\s\S]*?\*\/|(?:\/\/|#).*)+/g, match => (match.startsWith('"') ? match : ' ')).trim();
}
