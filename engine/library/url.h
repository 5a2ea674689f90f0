// The opaque type kubernetes.URL. Kubernetes reads URLs with Go's net/url, so this takes what that
// takes: spaces and any letters in a path or query, say. The strict grammar is in uri_syntax.h.
//
//   https://ann@example.org:8443/a b?q=1#top
//   scheme  user host            path query fragment
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/value/builders.h"
#include "engine/value/context.h"
#include "engine/value/object.h"

namespace cel {

class Url final : public Opaque {
 public:
  // Why `text` is neither an absolute URL nor an absolute path, in Go's words; or nothing. This is
  // the test of a request's target, to which a '#' is an ordinary character.
  static std::string checkRequest(Context& context, std::string_view text);
  // Gives the value, or an error.
  static Value parse(Context& context, std::string_view text);

  // In lower case.
  std::string_view scheme(Context& context) const;
  // With its port, and with its escapes decoded, so it need not be UTF-8.
  std::string_view host(Context& context) const;
  std::string_view escapedPath(Context& context) const;
  // As written.
  std::string_view query() const { return query_.value_or(""); }

  std::string_view typeName() const override { return "kubernetes.URL"; }
  bool equals(Context& context, const Object& other, int depth) const override;
  uint64_t hash(Context& context, int depth) const override;
  std::string_view text(Context& context) const override;

 private:
  // Each gives the problem, or nothing.
  std::string read(Context& context, std::string_view text, bool isRequest);
  std::string readAuthority(Context& context, std::string_view authority);

  void writeAuthority(Context& context, TextBuilder& out) const;

  // All as written.
  std::string_view scheme_;
  std::string_view rootless_;  // In place of a host and a path, as in mailto:ann@example.org.
  std::optional<std::string_view> user_;
  std::optional<std::string_view> host_;
  std::string_view path_;
  std::optional<std::string_view> query_;
  std::string_view fragment_;
  size_t size_ = 0;
};

}  // namespace cel
