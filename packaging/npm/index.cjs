"use strict";

/** @type {Record<string, string | undefined>} */
const MODULES = {
  "linux-x64": "sqlite-cel-linux-x64/cel.so",
  "linux-arm64": "sqlite-cel-linux-arm64/cel.so",
  "win32-x64": "sqlite-cel-windows-x64/cel.dll",
};

/** @type {typeof import("./index.d.cts").getLoadablePath} */
function getLoadablePath() {
  const platform = `${process.platform}-${process.arch}`;
  const file = MODULES[platform];
  if (file === undefined) {
    throw new Error(
      `sqlite-cel has no build for ${platform}, only for ${Object.keys(MODULES).join(", ")}. ` +
        "Build it from source, and pass that file to db.loadExtension().",
    );
  }
  try {
    return require.resolve(file);
  } catch (cause) {
    throw new Error(
      `sqlite-cel needs the package ${file.split("/")[0]}. Install it, or install sqlite-cel ` +
        "again without --omit=optional. On Linux it needs glibc, which Alpine does not have.",
      { cause },
    );
  }
}

/** @type {typeof import("./index.d.cts").load} */
function load(db) {
  if (typeof db?.loadExtension !== "function") {
    throw new TypeError("load() needs an open database, which has the method loadExtension");
  }
  try {
    db.loadExtension(getLoadablePath());
  } catch (cause) {
    if (!String(cause).includes("extension loading is not allowed")) throw cause;
    throw new Error("to load sqlite-cel, open the database with { allowExtension: true }", { cause });
  }
}

module.exports = { getLoadablePath, load };
