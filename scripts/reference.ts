// The manual's reference page, from the catalogue. A test holds the two together.
import { signature, type Category, type Entry, type Parameter } from '../language/catalogue/entry.js';
import { available } from '../language/catalogue/index.js';
import { limits } from '../language/catalogue/limits.js';
import { exportFormats, statements, unknownTypes } from '../language/catalogue/statements.js';
import { longestFile } from '../language/index.js';

const code = (text: unknown): string => `\`${text}\``;

function table(headings: string[], rows: string[][]): string {
    return [headings, headings.map(() => '---'), ...rows].map(row => `| ${row.map(cell => cell.replaceAll('|', '\\|')).join(' | ')} |`).join('\n');
}

function described({ help, words, min, max, default: fallback }: Parameter): string {
    return [help, words && `Words: ${words.map(code).join(', ')}.`, max !== undefined && `From ${min ?? 0} to ${max}.`,
        fallback !== undefined && `Default: ${code(fallback)}.`].filter(Boolean).join(' ');
}

function briefly(title: string, ...categories: Category[]): string {
    const row = (entry: Entry): string[] => [code(signature(entry)), entry.help + (entry.sides ? ` Parts: ${entry.sides.map(code).join(', ')}.` : '')];
    return `## ${title}\n\n${table(['Name', 'Meaning'], available(...categories).map(row))}`;
}

function fully(entry: Entry): string {
    const rows = entry.parameters.map(parameter => [code(parameter.name), described(parameter)]);
    return `## ${code(`${entry.category} ${entry.name}`)}\n\n${entry.help}\n\n${table(['Argument', 'Meaning'], rows)}`;
}

/** Most kernels take the same arguments, so each is listed once. */
function kernelSection(): string {
    const parameters = new Map(available('kernel').flatMap(kernel => kernel.parameters.map(parameter => [parameter.name, parameter])));
    return `${briefly('Kernels', 'kernel')}\n\n${table(['Argument', 'Meaning'], [...parameters].map(([name, parameter]) => [code(name), described(parameter)]))}`;
}

export function referencePage(): string {
    const listed = (items: Record<string, { help: string }>): string[][] => Object.entries(items).map(([name, { help }]) => [code(name), help]);
    const bounds: [string, number][] = [['Nodes', limits.nodes], ['Nodes in 3D', limits.nodesInSpace],
        ['Nodes of modes, of a system without PETSc, or of a method other than `rbffd` with splines', limits.factoredNodes], ['The same in 3D', limits.factoredNodesInSpace], ['Nodes of `adi` or `multiscale`', limits.nodesByLines],
        ['Nodes of `kansa`; [the integrated methods](methods.md) have limits of their own', limits.globalNodes],
        ['Runs in a sweep', limits.runs], ['Time steps',
        limits.steps], ['Points of a polygon', limits.polygonPoints], ['Shapes in a region', limits.shapes], ['Characters in a problem file', longestFile],
        ['Brackets within brackets', limits.nesting], ['Terms, once expressions are expanded', limits.terms], ['Bytes in a drawing, mesh or table', limits.fileBytes], ['Rows of a table', limits.tableRows],
        ['Segments of an outline', limits.segments], ['Triangles of a solid', limits.triangles], ['Corners of an outline, or faces of a solid', limits.faces]];
    return `${[
        '# Reference',
        'This page is made from the catalogue in `language/catalogue/`. After changing that, run `npm test -- docs --update`.',
        `## Statements\n\n${table(['Example', 'Meaning'], statements.map(({ example, help }) => [code(example), help]))}`,
        `## Types of unknown\n\n${table(['Type', 'Meaning'], listed(unknownTypes))}`,
        briefly('Shapes', 'shape'),
        briefly('Functions', 'function'),
        briefly('Measures', 'measure', 'place'),
        briefly('Plots', 'plot'),
        ...available('nodes', 'method').map(fully), kernelSection(), ...available('solve').map(fully),
        `## Exports\n\n${table(['Extension', 'Content'], listed(exportFormats))}`,
        '## Limits',
        'Input past these is refused. Nodes that grading adds are counted as they are made, and a system whose factors would pass 4 GB, or the memory of the machine, is refused once it is assembled.',
        table(['What', 'At most'], bounds.map(([what, most]) => [what, most.toLocaleString('en-US')])),
    ].join('\n\n')}\n`;
}
