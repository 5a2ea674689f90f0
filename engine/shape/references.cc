#include "engine/shape/references.h"

#include <vector>

#include "engine/base/concat.h"
#include "engine/value/containers.h"
#include "engine/value/numbers.h"

namespace cel::shape {
namespace {

constexpr uint64_t kStepsPerLookup = 16;

std::string_view withoutFragment(std::string_view uri) { return uri.substr(0, uri.find('#')); }

bool hasScheme(std::string_view uri) {
  const size_t end = uri.find_first_of(":/#");
  return end != std::string_view::npos && uri[end] == ':';
}

// Such as "https://a.example".
std::string_view originOf(std::string_view uri) {
  const size_t slashes = uri.find("//");
  return slashes == std::string_view::npos ? "" : uri.substr(0, uri.find('/', slashes + 2));
}

std::string_view folderOf(std::string_view path) { return path.substr(0, path.rfind('/') + 1); }

std::string percentDecoded(std::string_view text) {
  std::string decoded;
  for (size_t at = 0; at < text.size(); ++at) {
    const bool mayEscape = text[at] == '%' && at + 2 < text.size();
    const std::optional<uint64_t> byte =
        mayEscape ? parseUint(text.substr(at + 1, 2), 16) : std::nullopt;
    decoded += byte ? static_cast<char>(*byte) : text[at];
    if (byte) at += 2;
  }
  return decoded;
}

// In a JSON pointer, ~0 is a tilde and ~1 a slash.
std::string tildeDecoded(std::string_view token) {
  std::string decoded;
  for (size_t at = 0; at < token.size(); ++at) {
    const bool isEscape = token.substr(at, 2) == "~0" || token.substr(at, 2) == "~1";
    decoded += isEscape && token[++at] == '1' ? '/' : isEscape ? '~' : token[at];
  }
  return decoded;
}

}  // namespace

References::References(Context& context, Value root) : context_(context), root_(root) {
  const std::string_view draft = textAt(root, "$schema").value_or("");
  const auto mentions = [&](std::string_view part) { return draft.find(part) != draft.npos; };
  ignoresSiblings_ = !mentions("/draft/");  // As in .../draft/2020-12/schema, unlike .../draft-07/.
  if (mentions("draft-04")) idKeyword_ = "id";
  named_.try_emplace("", Subschema{root, ""});
  named_.try_emplace(std::string(withoutFragment(textAt(root, idKeyword_).value_or(""))),
                     Subschema{root, ""});
}

std::optional<std::string_view> References::textAt(Value schema, std::string_view keyword) {
  if (!schema.is(Kind::Map)) return std::nullopt;
  const Value found = findField(context_, schema, keyword);
  return found.is(Kind::String) ? std::optional(found.asText()) : std::nullopt;
}

std::string_view References::baseWithin(const Subschema& schema) {
  const std::string_view id = withoutFragment(textAt(schema.value, idKeyword_).value_or(""));
  if (id.empty() || (ignoresSiblings_ && textAt(schema.value, "$ref"))) return schema.base;
  return context_.arena().copy(absolute(id, schema.base));
}

std::string References::absolute(std::string_view reference, std::string_view base) {
  context_.spend(kStepsPerLookup + (reference.size() + base.size()) / kBytesWalkedPerStep);
  if (hasScheme(reference)) return std::string(reference);
  if (withoutFragment(reference).empty()) return concat(base, reference);
  const std::string_view origin = originOf(base);
  if (reference.starts_with('/')) return concat(origin, reference);
  std::string_view folder = folderOf(base.substr(origin.size()));
  if (folder.empty() && !origin.empty()) folder = "/";
  while (reference.starts_with("./") || reference.starts_with("../")) {
    if (reference[1] == '.' && folder.size() > 1) {
      folder = folderOf(folder.substr(0, folder.size() - 1));
    }
    reference.remove_prefix(reference.find('/') + 1);
  }
  return concat(origin, folder, reference);
}

std::optional<Subschema> References::find(std::string_view uri) {
  const std::string_view resource = withoutFragment(uri);
  const std::string fragment =
      percentDecoded(uri.substr(std::min(resource.size() + 1, uri.size())));
  if (!fragment.empty() && fragment[0] != '/') return findNamed(uri);
  const std::optional<Subschema> start = findNamed(resource);
  return start ? follow(*start, fragment) : std::nullopt;
}

std::optional<Subschema> References::findNamed(std::string_view uri) {
  if (!hasAllNames_ && !named_.contains(uri)) collectNames();
  const auto found = named_.find(uri);
  return found == named_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Subschema> References::follow(Subschema from, std::string_view pointer) {
  while (!pointer.empty()) {
    context_.spend(kStepsPerLookup);
    const size_t end = std::min(pointer.find('/', 1), pointer.size());
    const std::string token = tildeDecoded(pointer.substr(1, end - 1));
    pointer.remove_prefix(end);
    Value next = Value::absent();
    if (from.value.is(Kind::Map)) {
      next = findField(context_, from.value, token);
    } else if (from.value.is(Kind::List)) {
      const std::span<const Value> items = listItems(context_, from.value);
      const uint64_t index = parseUint(token).value_or(items.size());
      if (index < items.size()) next = items[index];
    }
    if (next.is(Kind::Absent)) return std::nullopt;
    from = {next, baseWithin(from)};
  }
  return from;
}

void References::collectNames() {
  hasAllNames_ = true;
  const auto name = [&](std::string uri, const Subschema& schema) {
    context_.arena().charge(uri.size());
    named_.try_emplace(std::move(uri), schema);
  };
  std::vector<Subschema> pending{{root_, ""}};
  while (!pending.empty()) {
    context_.spend(kStepsPerLookup);
    const Subschema next = pending.back();
    pending.pop_back();
    const std::string_view base = baseWithin(next);
    if (next.value.is(Kind::List)) {
      for (const Value item : listItems(context_, next.value)) pending.push_back({item, base});
    }
    if (!next.value.is(Kind::Map)) continue;
    if (const std::optional<std::string_view> id = textAt(next.value, idKeyword_)) {
      name(absolute(id->ends_with('#') ? withoutFragment(*id) : *id, next.base), next);
    }
    if (const std::optional<std::string_view> anchor = textAt(next.value, "$anchor")) {
      name(absolute(concat("#", *anchor), base), next);
    }
    for (const Entry& entry : mapTable(context_, next.value).entries()) {
      pending.push_back({entry.value, base});
    }
  }
}

}  // namespace cel::shape
