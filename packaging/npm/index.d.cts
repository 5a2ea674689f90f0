/** A database of better-sqlite3, node:sqlite, libsql, or a library like them. */
export interface Database {
  loadExtension(path: string): unknown;
}

/** Gives the full path of the extension's file for this platform. */
export function getLoadablePath(): string;

/** Adds the cel_ functions to a database. Open one of node:sqlite with `allowExtension: true`. */
export function load(db: Database): void;
