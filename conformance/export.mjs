// Writes the suite's cases to cases.json, and its message types to types.desc, for runner.cc.
import { writeFileSync } from "node:fs";
import { tests } from "@bufbuild/cel-spec/testdata/conformance.js";
import { getTestRegistry } from "@bufbuild/cel-spec/testdata/registry.js";
import { create, fromJson, toBinary } from "@bufbuild/protobuf";
import { AnySchema, FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";

/** @typedef {Record<string, any>} Json */

const registry = getTestRegistry();

/** @type {Record<string, string>} */
const TYPE_NAMES = {
  INT64: "int",
  UINT64: "uint",
  ANY: "dyn",
};

/**
 * A type as the engine writes it.
 * @param {Json} type
 * @returns {string}
 */
function typeText(type) {
  const [[kind, content]] = Object.entries(type);
  const applied = (/** @type {string} */ name, /** @type {Json[]} */ types) =>
    `${name}(${types.map(typeText).join(", ")})`;
  switch (kind) {
    case "primitive":
    case "wellKnown":
      return TYPE_NAMES[content] ?? content.toLowerCase();
    case "wrapper":
      return applied("wrapper", [{ primitive: content }]);
    case "listType":
      return applied("list", [content.elemType]);
    case "mapType":
      return applied("map", [content.keyType, content.valueType]);
    case "abstractType":
      return applied(content.name.replace("optional_type", "optional"), content.parameterTypes);
    case "messageType":
    case "typeParam":
      return content;
    default:
      return kind;
  }
}

/**
 * A value as its kind and its content, with numbers as text and bytes as base64.
 * @param {Json} value
 * @returns {unknown[]}
 */
function tagged(value) {
  const [[kind, content]] = Object.entries(value);
  switch (kind) {
    case "listValue":
      return [kind, (content.values ?? []).map(tagged)];
    case "mapValue":
      return [kind, (content.entries ?? []).map((/** @type {Json} */ e) => [tagged(e.key), tagged(e.value)])];
    case "objectValue": {
      const any = fromJson(AnySchema, content, { registry });
      return [kind, Buffer.from(any.value).toString("base64"), any.typeUrl.split("/").pop()];
    }
    default:
      return [kind, Object.is(content, -0) ? "-0" : String(content)];
  }
}

/**
 * @param {string} name
 * @param {Json} test
 * @returns {Json}
 */
function exportCase(name, test) {
  /** @type {Json[]} */
  const declarations = test.typeEnv ?? [];
  // A case that names no outcome expects true.
  const result = test.value ?? test.typedResult?.result ?? { boolValue: true };
  return {
    name,
    expr: test.expr,
    container: test.container ?? "",
    checks: !test.disableCheck,
    evaluates: !test.checkOnly,
    variables: declarations.filter((d) => d.ident).map((d) => [d.name, typeText(d.ident.type)]),
    functions: declarations.flatMap((d) =>
      (d.function?.overloads ?? []).map((/** @type {Json} */ overload) => [
        d.name,
        `(${overload.params.map(typeText).join(", ")}) -> ${typeText(overload.resultType)}`,
      ]),
    ),
    bindings: Object.entries(test.bindings ?? {}).map(([key, bound]) => [key, tagged(bound.value)]),
    fails: "evalError" in test,
    result: tagged(result),
    type: test.typedResult?.deducedType ? typeText(test.typedResult.deducedType) : "",
  };
}

/**
 * @param {Json} suite
 * @param {string} prefix
 * @returns {Json[]}
 */
function casesOf(suite, prefix) {
  return [
    ...(suite.tests ?? []).map((/** @type {Json} */ t) => exportCase(prefix + t.original.name, t.original)),
    ...(suite.suites ?? []).flatMap((/** @type {Json} */ inner) => casesOf(inner, `${prefix}${inner.name}/`)),
  ];
}

const files = new Set();
for (const type of registry) files.add(type.file.proto);
const descriptors = create(FileDescriptorSetSchema, { file: [...files] });
writeFileSync("types.desc", toBinary(FileDescriptorSetSchema, descriptors));
writeFileSync("cases.json", JSON.stringify(casesOf(tests, "")));
