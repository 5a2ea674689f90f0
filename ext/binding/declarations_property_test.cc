// A rule that works on a document is accepted against every description of that document.
//
// Rules are grown from the document: an operation is applied to parts that are known to work, and
// is kept if it works too. The manual's exceptions are parts that give a value without doing
// anything, such as a loop over an empty list or has() of a field that never exists. The operations
// are written to fail in those cases, so that they are not kept.
#include <string>
#include <utility>
#include <vector>

#include "engine/base/concat.h"
#include "engine/testing/random.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

struct Json {
  std::string type;  // As JSON Schema names it.
  std::string text;
  std::vector<std::pair<std::string, Json>> parts = {};  // An item's name is empty.
};

std::string joined(const std::vector<std::string>& items) {
  std::string text;
  for (const std::string& item : items) text += concat(text.empty() ? "" : ",", item);
  return text;
}

Json makeJson(Random& random, int depth, bool mustBeObject = false) {
  const bool isObject = mustBeObject || random.oneIn(2);
  if (!mustBeObject && (depth == 0 || random.oneIn(3))) {
    switch (random.below(7)) {
      case 0: return {"null", "null"};
      case 1: return {"boolean", random.pick({"true", "false"})};
      case 2: return {"number", random.pick({"0.5", "2.0", "3"})};
      case 3:
      case 4: return {"integer", random.pick({"0", "1", "1.0", "18446744073709551615"})};
      default: return {"string", random.pick({R"("a")", R"("b")", R"("1")", R"("2026-03-02")"})};
    }
  }
  Json json{isObject ? "object" : "array", ""};
  std::vector<std::string> texts;
  for (const std::string name : {"a", "b", "c"}) {
    if (!mustBeObject && random.oneIn(4)) continue;
    json.parts.emplace_back(isObject ? name : "", makeJson(random, depth - 1));
    texts.push_back(
        concat(isObject ? concat("\"", name, "\":") : "", json.parts.back().second.text));
  }
  json.text = concat(isObject ? "{" : "[", joined(texts), isObject ? "}" : "]");
  return json;
}

// Writes one of the many schemas that a document conforms to.
class SchemaWriter {
 public:
  explicit SchemaWriter(Random& random) : random_(random) {}

  std::string write(const Json& json) {
    const std::string root = schemaOf(json);
    return concat(R"({"$schema":"https://json-schema.org/draft/2020-12/schema","allOf":[)", root,
                  R"(],"$defs":[)", joined(definitions_), "]}");
  }

 private:
  std::string schemaOf(const Json& json) {
    std::string plain = plainSchemaOf(json);
    switch (random_.below(12)) {
      case 0: return concat(R"({"anyOf":[)", decoy(), ",", plain, "]}");
      case 1: return concat(R"({"allOf":[)", plain, ",", plainSchemaOf(json), "]}");
      case 2: return concat(R"({"allOf":[)", plain, R"(,{"anyOf":[{},)", decoy(), "]}]}");
      case 3: return concat(R"({"allOf":[)", plain, R"(],"if":false,"then":)", decoy(), "}");
      case 4:
        definitions_.push_back(plain);
        return concat(R"({"$ref":"#/$defs/)", definitions_.size() - 1, "\"}");
      default: return plain;
    }
  }

  std::string decoy() { return plainSchemaOf(makeJson(random_, 1)); }

  std::string plainSchemaOf(const Json& json) {
    const std::string type = concat(R"({"type":")", json.type, "\"");
    if (json.type == "object") return concat(type, fieldsOf(json), "}");
    if (json.type == "array") return concat(type, itemsOf(json), "}");
    if (json.type == "null" && random_.oneIn(2)) return R"({"type":"string","nullable":true})";
    return concat(type, random_.oneIn(2) ? concat(R"(,"enum":[7,)", json.text, "]") : "", "}");
  }

  // Each field is listed in one of several ways, some of them in an allOf.
  std::string fieldsOf(const Json& json) {
    std::vector<std::string> listed;
    std::vector<std::string> patterns;
    std::vector<std::string> inherited;
    std::vector<std::string> others;
    for (const auto& [name, field] : json.parts) {
      const std::string schema = schemaOf(field);
      const size_t way = random_.below(6);
      (way == 0   ? patterns
       : way == 1 ? inherited
                  : listed)
          .push_back(concat("\"", name, "\":", schema));
      if (way == 1) others.push_back(schema);
    }
    const bool hasOthers = !others.empty() && random_.oneIn(2);
    return concat(R"(,"properties":{)", joined(listed), R"(},"patternProperties":{)",
                  joined(patterns), "}",
                  hasOthers ? concat(R"(,"additionalProperties":{"anyOf":[)", joined(others), "]}")
                            : concat(R"(,"allOf":[{"properties":{)", joined(inherited), "}}]"));
  }

  std::string itemsOf(const Json& json) {
    std::vector<std::string> first;
    std::vector<std::string> others{"false"};
    const size_t firstCount = random_.below(3);
    for (const auto& [name, item] : json.parts) {
      (first.size() < firstCount ? first : others).push_back(schemaOf(item));
    }
    return concat(R"(,"prefixItems":[)", joined(first), R"(],"items":{"anyOf":[)", joined(others),
                  "]}");
  }

  Random& random_;
  std::vector<std::string> definitions_;
};

std::string pickAccess(Random& random) {
  return random.pick({".a", ".b", ".c", "[0]", "[1]", "['b']", ".?a.value()", "[?0].value()", ""});
}

// Each `@` is a part that works, and each `#` selects from what is before it.
std::string pickOperation(Random& random) {
  if (random.oneIn(3)) return "@#";
  return random.pick({
      "(@ + @)",
      "(@ - @)",
      "(@ * @)",
      "(@ % @)",
      "(@ + 1u)",
      "(@ % 2)",
      "(-@)",
      "(!@)",
      "(@ < @)",
      "(@ + @ + @)",
      "(@ == @ ? 1 : 1 / 0)",
      "(@ in @ ? 1 : 1 / 0)",
      "(has(@.a) ? 1 : 1 / 0)",
      "('a' in @ ? 1 : 1 / 0)",
      "(@ in ['a'] ? 1 : 1 / 0)",
      "(true && @)",
      "(@ ? @ : @)",
      "(false ? @ : @)#",
      "@[@]",
      "size(@)",
      "string(@)",
      "int(@)",
      "timestamp(@)",
      "type(@)",
      "@.getDate()",
      "@.charAt(@)",
      "@.startsWith(@)",
      "math.abs(@)",
      "math.isNaN(@)",
      "f'${@}'",
      "[@, @][1]#",
      "[@, 'b'][1]",
      "[?@.?a][0]",
      "{'k': @, 'l': @}.l#",
      "{@: @}",
      "(@ + [@])[1]#",
      "@.reverse()#",
      "@.first().value()#",
      "@.slice(1, 2)[0]",
      "@.flatten()[0]",
      "@.distinct()[0]",
      "@.sort()[0]",
      "@.max()",
      "cel.bind(l, @, [l[0], l.sum()][1])",
      "cel.bind(l, @, [l[0], l.join()][1])",
      "cel.bind(y, @, y#)",
      "optional.none().orValue(@)#",
      "optional.ofNonZeroValue(@).orValue(@)",
      "optional.of(@).optMap(y, y#).value()",
      "optional.of(@).optFlatMap(y, y.?b).value()",
      "optional.of(@).a.value()",
      "optional.of(@)[0].value()",
      "@.map(y, y#)[0]",
      "@.filter(y, y# == y#)[0]#",
      "@.filter(k, v, true).a",
      "@.filter(k, v, string(k) != '0')[0]#",
      "@.transformList(k, v, v#)[0]",
      "@.transformList(k, v, k + k)[0]",
      "@.transformMap(k, v, v#)[1]",
      "@.map(k, v, v#).a",
      "@.transformMapEntry(k, v, {k: v})#",
      "@.sortBy(y, 1)[0]#",
      "@.fold(y, z, y)#",
      "@.reduce(k, v, z, 1 / 1, v)",
      "(@.exists(y, y == 'a') ? 1 : 1 / 0)",
      "(@.exists(k, v, v# > 0) ? 1 : 1 / 0)",
  });
}

std::string grow(Random& random, const std::vector<std::string>& working) {
  std::string source;
  for (const char character : pickOperation(random)) {
    source += character == '@'   ? working[random.below(working.size())]
              : character == '#' ? pickAccess(random)
                                 : std::string(1, character);
  }
  return source;
}

TEST(Declarations, NeverRefuseARuleThatWorks) {
  Database db;
  int accepted = 0;
  int typosCaught = 0;
  for (uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const Json document = makeJson(random, 3, true);
    const std::string other = makeJson(random, 3, true).text;
    const std::vector<std::string> descriptions{
        db.run("SELECT cel_shape(?)", {document.text}),
        db.run("SELECT cel_shape(column1) FROM (VALUES (?), (?))", {other, document.text}),
        SchemaWriter(random).write(document), SchemaWriter(random).write(document)};
    std::vector<std::string> working{"a", "b", "c"};
    for (int attempt = 0; attempt < 120; ++attempt) {
      const std::string part = grow(random, working);
      if (part.size() > 200 || db.run("SELECT cel_error(?, ?)", {part, document.text}) != "NULL") {
        continue;
      }
      working.push_back(part);
      const std::string value = db.run("SELECT cel_json(?, ?)", {part, document.text});
      std::string rule = concat(part, " == ", value);
      if (db.run("SELECT cel_match(?, ?)", {rule, document.text}) != "1") rule = part;
      for (const std::string& schema : descriptions) {
        ASSERT_EQ(db.run("SELECT cel_check(?, ?) -> 'errors'", {rule, schema}), "[]")
            << rule << "\non " << document.text << "\nagainst " << schema;
        ++accepted;
      }
      const bool isObject = value.starts_with("{\"");
      if (isObject && db.run("SELECT cel_valid(?, ?)", {part + ".z", descriptions[0]}) == "0") {
        ++typosCaught;
      }
    }
  }
  // It would be easy to refuse nothing, or to try nothing.
  EXPECT_GT(accepted, 10'000);
  EXPECT_GT(typosCaught, 300);
}

}  // namespace
}  // namespace cel::testing
