export { default, type Database, getLoadablePath, load } from "./index.cjs";
