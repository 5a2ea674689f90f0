#include "engine/eval/access.h"

#include <vector>

#include "engine/base/concat.h"
#include "engine/base/near_miss.h"
#include "engine/base/quoting.h"
#include "engine/base/wording.h"
#include "engine/check/mismatch.h"
#include "engine/stored/equality.h"
#include "engine/stored/readings.h"
#include "engine/syntax/advice.h"
#include "engine/value/containers.h"
#include "engine/value/numbers.h"
#include "engine/value/object.h"
#include "engine/value/preview.h"

namespace cel {
namespace {

std::string didYouMeanKey(Context& context, Value map, std::string_view key) {
  constexpr size_t kMostCompared = 1000;
  std::vector<std::string_view> keys;
  for (const Entry& entry : mapTable(context, map).entries()) {
    if (keys.size() == kMostCompared) break;
    if (entry.key.is(Kind::String)) keys.push_back(entry.key.asText());
  }
  return didYouMean(key, keys);
}

std::string withAdviceForMissing(const std::string& message, const std::string& nearMiss) {
  return concat(message, nearMiss, nearMiss.empty() ? "; if" : " If", " it may be missing, ",
                wording().guardMissing);
}

std::string describeMissingKey(Context& context, std::span<const Value> details) {
  const Value key = details[1];
  if (!key.is(Kind::String)) {
    return withAdviceForMissing(concat("no such key ", preview(context, key)), {});
  }
  return withAdviceForMissing(concat("no such key ", inQuotes(key.asText())),
                              didYouMeanKey(context, details[0], key.asText()));
}

std::string describeMissingVariable(Context& context, std::span<const Value> details) {
  const std::string_view name = details[0].asText();
  const std::string message = concat("no such variable ", inQuotes(name));
  if (const std::string advice = adviceForVariable(name); !advice.empty()) return message + advice;
  if (context.activation().is(Kind::Absent)) {
    return concat(message, "; ", wording().passVariable(inQuotes(name)), "; text needs quotes");
  }
  return withAdviceForMissing(message, didYouMeanKey(context, context.activation(), name));
}

std::string describeNoFieldsOf(Context& /*context*/, std::span<const Value> details) {
  return describeNoFields(details[1].asText(), shortTypeName(details[0]),
                          wordingFor(details.first(1)));
}

// The outcome of an access that may find nothing, given what it found or absent.
Value present(Context& context, Value found, Access access) {
  if (found.isError()) return found;
  if (access == Access::Presence) return Value::boolean(!found.is(Kind::Absent));
  return found.is(Kind::Absent) ? Value::none() : context.makeOptional(found);
}

Value fieldIfSet(Context& context, const Message& message, std::string_view field, Access access) {
  const Value isSet = message.hasField(context, field);
  if (isSet.isError() || access == Access::Presence) return isSet;
  return present(context, isSet.asBool() ? message.field(context, field) : Value::absent(), access);
}

// Replaces an optional by its content, or by absent. Returns the access to make on that.
Access unwrap(Value& operand, Access access) {
  if (!operand.is(Kind::Optional)) return access;
  operand = operand.asOptional() == nullptr ? Value::absent() : *operand.asOptional();
  return access == Access::Plain ? Access::Optional : access;
}

}  // namespace

Value selectField(Context& context, Value operand, std::string_view field, Access access) {
  if (operand.isError()) return operand;
  const Access inner = unwrap(operand, access);
  operand = asContainer(context, operand);
  const Value key = Value::string(field);
  if (operand.is(Kind::Map)) {
    return outcomeOfLookup(context, operand, key, findField(context, operand, field), inner);
  }
  if (operand.is(Kind::Message)) {
    return inner == Access::Plain ? operand.asMessage().field(context, field)
                                  : fieldIfSet(context, operand.asMessage(), field, access);
  }
  if (access == Access::Plain && !operand.is(Kind::Absent)) {
    return context.fail(describeNoFieldsOf, operand, key);
  }
  return present(context, Value::absent(), access);
}

Value selectIndex(Context& context, Value operand, Value key, Access access) {
  if (operand.isError() || key.isError()) return operand.isError() ? operand : key;
  const Access inner = unwrap(operand, access);
  operand = asContainer(context, operand);
  if (operand.is(Kind::Map)) {
    return outcomeOfLookup(context, operand, key, findKeyAsUsed(context, operand, key), inner);
  }
  if (operand.is(Kind::List)) {
    key = readOrKeep(context, key, Kind::Int);
    if (!key.isNumber()) return Value::absent();
    if (key.is(Kind::Double) && !exactInt(key)) {
      return context.fail("the index {} is not a whole number", key);
    }
    const Value found = listItem(context, operand, exactUint(key).value_or(UINT64_MAX));
    if (inner != Access::Plain) return present(context, found, access);
    if (!found.is(Kind::Absent)) return found;
    return context.fail("index {} is out of range for a list of size {}", key,
                        Value::integer(static_cast<int64_t>(listSize(context, operand))));
  }
  if (access == Access::Plain && !operand.is(Kind::Absent)) return Value::absent();
  return present(context, Value::absent(), access);
}

Value outcomeOfLookup(Context& context, Value map, Value key, Value found, Access access) {
  if (access != Access::Plain) return present(context, found, access);
  return found.is(Kind::Absent) ? context.fail(describeMissingKey, map, key) : found;
}

Value missingVariableError(Context& context, std::string_view name) {
  return context.fail(describeMissingVariable, Value::string(name));
}

}  // namespace cel
