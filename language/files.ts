import type { Drawing, PointList, Table } from './problem.js';

/** A file that cannot be used. The message is for the user, and names the file and the cause. */
export class Unreadable extends Error {}

/** The files that a problem names. Each call may throw `Unreadable`. */
export interface Files {
    drawing(path: string, scale: number): Drawing;
    table(path: string): Table;
    points(path: string, dimension: number): PointList;
}

function refuse(path: string): never {
    throw new Unreadable(`"${path}" cannot be found until this problem is saved in a folder.`);
}

export const noFiles: Files = { drawing: refuse, table: refuse, points: refuse };
