// Filters rows with CEL from Node.js. Usage: node main.mjs MODULE
import Database from "better-sqlite3";

const db = new Database(":memory:");
db.loadExtension(process.argv[2]);

db.exec("CREATE TABLE users(doc BLOB)");
const insert = db.prepare("INSERT INTO users VALUES (jsonb(?))");
insert.run(JSON.stringify({ name: "Ada", roles: ["admin", "dev"] }));
insert.run(JSON.stringify({ name: "Bo", roles: ["dev"] }));

const query = db.prepare(`
  SELECT cel_json('{"name": name.upper(), "roles": size(roles)}', doc) FROM users
  WHERE cel_match(?, doc, 'role', ?)`);
console.log(query.pluck().all("role in roles", "admin").map((text) => JSON.parse(String(text))));
db.close();
