import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { describeError } from "../../core/text/wording.ts";
import { EXIT, Failure } from "../failure.ts";

// Shares are kept in the layout of Miniflare's KV: a SQLite table of keys, and a file for each value. Node does the
// work, because workerd fails a write where SQLite would wait for another process to finish its own.

/** Miniflare derives this name from the binding's, SHARES. */
const DATABASE_FILE =
  "miniflare-KVNamespaceObject/875ff0c9ddd2d9b2a946ac0356b55ad85cd8515406a1b5378758da757bccd362.sqlite";
const SCHEMA = `CREATE TABLE IF NOT EXISTS _mf_entries
  (key TEXT PRIMARY KEY, blob_id TEXT NOT NULL, expiration INTEGER, metadata TEXT)`;
const LOCK_TIMEOUT = 10_000;
/** SQLITE_CORRUPT and SQLITE_NOTADB. */
const DAMAGE_CODES = [11, 26];

/** Each method throws a Failure that names the database. */
export interface ShareFolder {
  get(key: string): string | undefined;
  /** `expiration` is a time in milliseconds. */
  put(key: string, value: string, expiration?: number): void;
  delete(key: string): void;
}

/** Opens the shares in `folder`, which any number of processes may do at once. A damaged database is left as it is. */
export function openShareFolder(folder: string): ShareFolder {
  const root = resolve(folder, "kv");
  const file = join(root, DATABASE_FILE);
  const blobs = join(root, "SHARES", "blobs");
  const createDamageError = (reason: string): Failure =>
    new Failure(
      EXIT.failed,
      `The database of short links is damaged (${reason}): ${file}\nRestore it from a backup, or move the folder ${root} elsewhere to go on without the old links. Their texts are the files in ${blobs}. Nothing was deleted.`,
    );

  /** The database is open only during the work, so that its files can be restored or moved at any time. */
  function withDatabase<Result>(readOnly: boolean, work: (database: DatabaseSync) => Result): Result {
    try {
      for (const path of [dirname(file), blobs]) mkdirSync(path, { recursive: true });
      const database = new DatabaseSync(file, { readOnly, timeout: LOCK_TIMEOUT });
      try {
        if (!readOnly) database.exec(SCHEMA);
        return work(database);
      } finally {
        database.close();
      }
    } catch (error) {
      if (isDamage(error)) throw createDamageError(describeError(error));
      throw new Failure(
        EXIT.failed,
        `Cannot use the database of short links (${describeError(error)}): ${file}\nCheck the permissions and the free space there, or choose another --data.`,
      );
    }
  }

  /** Runs statements while no other process uses the database, so that none sees a key without its value. */
  function inTransaction<Result>(work: (database: DatabaseSync, unused: string[]) => Result): Result {
    return withDatabase(false, (database) => {
      const unused: string[] = [];
      database.exec("BEGIN IMMEDIATE");
      const result = work(database, unused);
      database.exec("COMMIT");
      for (const id of unused) rmSync(join(blobs, id), { force: true });
      return result;
    });
  }

  function remove(database: DatabaseSync, key: string): string[] {
    return database
      .prepare("DELETE FROM _mf_entries WHERE key = ? OR expiration <= ? RETURNING blob_id")
      .all(key, Date.now())
      .map((row) => String(row.blob_id));
  }

  if (existsSync(file)) {
    // SQLite would take an empty file for a new database, and delete the log beside it.
    const hasValues = existsSync(blobs) && readdirSync(blobs).length > 0;
    if (hasValues && statSync(file).size === 0) throw createDamageError("the file is empty");
    // The check is read-only, unless a killed process left a journal, which SQLite needs write access to roll back.
    const verdict = withDatabase(!existsSync(`${file}-journal`), (database) =>
      database.prepare("PRAGMA quick_check(1)").get(),
    );
    if (verdict?.quick_check !== "ok") throw createDamageError("it fails SQLite's check");
  }

  return {
    get: (key) =>
      inTransaction((database) => {
        const row = database
          .prepare("SELECT blob_id FROM _mf_entries WHERE key = ? AND (expiration IS NULL OR expiration > ?)")
          .get(key, Date.now());
        return row && readFileSync(join(blobs, String(row.blob_id)), "utf8");
      }),
    put: (key, value, expiration) =>
      inTransaction((database, unused) => {
        const id = randomBytes(40).toString("hex");
        unused.push(...remove(database, key));
        database.prepare("INSERT INTO _mf_entries VALUES (?, ?, ?, NULL)").run(key, id, expiration ?? null);
        writeFileSync(join(blobs, id), value, { flush: true });
      }),
    delete: (key) => inTransaction((database, unused) => void unused.push(...remove(database, key))),
  };
}

function isDamage(error: unknown): boolean {
  // The low byte of an extended code is the plain one.
  return error instanceof Error && "errcode" in error && DAMAGE_CODES.includes(Number(error.errcode) & 0xff);
}
