import { distance } from 'fastest-levenshtein';

/** " Did you mean 'x'?" when one of the candidates is near enough to be a slip, else nothing. */
export function suggestion(name: string, candidates: Iterable<string>): string {
    const sorted = (text: string): string => [...text].sort().join('');
    const typed = name.toLowerCase();
    let best: string | undefined;
    let least = Math.min(3, Math.floor(name.length / 3)) + 0.75;
    for (const candidate of candidates) {
        const other = candidate.toLowerCase();
        const edits = distance(typed, other);
        const swapped = edits === 2 && sorted(typed) === sorted(other);
        const shortened = Math.min(typed.length, other.length) >= 4 && (other.startsWith(typed) || typed.startsWith(other));
        const cost = Math.min(edits, swapped ? 0.7 : Infinity, shortened ? 1.5 : Infinity);
        if (cost < least && candidate !== name) {
            [best, least] = [candidate, cost];
        }
    }
    return best === undefined ? '' : ` Did you mean '${best}'?`;
}

/** 'a', 'b' or 'c' */
export function quotedList(names: readonly string[], conjunction = 'or'): string {
    const shown = names.length > 12 ? [...names.slice(0, 10).map(name => `'${name}'`), `${names.length - 10} more`] : names.map(name => `'${name}'`);
    return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

export function counted(count: number, noun: string): string {
    return `${count < 1000 ? count : count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}
