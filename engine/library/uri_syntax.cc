#include "engine/library/uri_syntax.h"

#include <algorithm>
#include <optional>

#include "engine/base/ascii.h"
#include "engine/base/utf8.h"
#include "engine/library/ip_address.h"
#include "engine/library/percent_encoding.h"

namespace cel {
namespace {

constexpr size_t kNone = std::string_view::npos;
constexpr size_t kLongestLabel = 63;
constexpr size_t kLongestHostname = 253;

// Besides escapes and the unreserved characters, what each part of a URI may hold.
constexpr std::string_view kInName = "!$&'()*+,;=";
constexpr std::string_view kInUser = "!$&'()*+,;=:";
constexpr std::string_view kInPathOrAfter = "!$&'()*+,;=:@/?";

bool isAllDigits(std::string_view text) { return std::all_of(text.begin(), text.end(), isDigit); }

std::optional<IpAddress> readAddress(std::string_view text, int64_t version) {
  const std::optional<IpAddress> address = IpAddress::parseAsWritten(text);
  return address && (version == 0 || version == (address->isV4() ? 4 : 6)) ? address : std::nullopt;
}

bool isPort(std::string_view text) { return parsePlainDecimal(text).value_or(UINT64_MAX) <= 65535; }

// What stands between a host's brackets.
bool isIpLiteral(std::string_view text) {
  Cursor in(text);
  if (in.skip('v')) {  // For versions to come.
    return !in.takeWhile(isHexDigit).empty() && in.skip('.') && !in.atEnd() &&
           isMadeOf(in.rest(), kInUser) && text.find('%') == kNone;
  }
  if (!readAddress(in.takeUntil("%"), 6)) return false;
  return in.atEnd() || (in.skip("%25") && !in.atEnd() && isMadeOf(in.rest(), ""));
}

bool isAuthority(Context& context, std::string_view text) {
  Cursor in(text);
  if (text.find('@') != kNone && !(isMadeOf(in.takeUntil("@"), kInUser) && in.skip('@'))) {
    return false;
  }
  const bool hasBrackets = in.skip('[');
  const std::string_view host = in.takeUntil(hasBrackets ? "]" : ":");
  return (hasBrackets ? isIpLiteral(host) && in.skip(']') : isMadeOf(host, kInName)) &&
         utf8::isValid(percentDecode(context.arena(), host)) &&
         (in.atEnd() || (in.skip(':') && isAllDigits(in.rest())));
}

}  // namespace

bool isDomain(std::string_view text) {
  Cursor in(text);
  do {
    const std::string_view label =
        in.takeWhile([](char c) { return isLetter(c) || isDigit(c) || c == '-'; });
    if (label.empty() || label.size() > kLongestLabel || label[0] == '-' || label.back() == '-') {
      return false;
    }
  } while (in.skip('.'));
  return in.atEnd();
}

bool isHostname(std::string_view text) {
  if (text.ends_with('.')) text.remove_suffix(1);
  return text.size() <= kLongestHostname && isDomain(text) &&
         !isAllDigits(text.substr(text.rfind('.') + 1));
}

bool isEmail(std::string_view text) {
  Cursor in(text);
  const std::string_view mailbox =
      in.takeWhile([](char c) { return isUnreservedOr(c, "!#$%&'*+/=?^`{|}"); });
  return !mailbox.empty() && in.skip('@') && isDomain(in.rest());
}

bool isIpAddress(std::string_view text, int64_t version) {
  Cursor in(text);
  const std::optional<IpAddress> address = readAddress(in.takeUntil("%"), version);
  return address && (in.atEnd() || (!address->isV4() && in.rest().size() > 1));
}

bool isIpPrefix(std::string_view text, int64_t version, bool isStrict) {
  Cursor in(text);
  const std::optional<IpAddress> address = readAddress(in.takeUntil("/"), version);
  const std::optional<uint64_t> length = in.skip('/') ? parsePlainDecimal(in.rest()) : std::nullopt;
  if (!address || !length || *length > (address->isV4() ? 32U : 128U)) return false;
  const IpAddress range = address->withPrefix(static_cast<int>(*length));
  return !isStrict || range == range.masked();
}

bool isHostAndPort(std::string_view text, bool needsPort) {
  Cursor in(text);
  if (in.skip('[')) {
    const size_t close = text.rfind(']');  // A zone may hold one too.
    if (close == kNone || !isIpAddress(text.substr(1, close - 1), 6)) return false;
    in.moveTo(close + 1);
  } else if (const std::string_view host = in.takeUntil(":");
             !isHostname(host) && !isIpAddress(host, 4)) {
    return false;
  }
  return in.atEnd() ? !needsPort : in.skip(':') && isPort(in.rest());
}

std::string_view takeScheme(Cursor& in) {
  const size_t start = in.position();
  const std::string_view scheme = in.takeWhile(
      [](char c) { return isLetter(c) || isDigit(c) || c == '+' || c == '-' || c == '.'; });
  if (!scheme.empty() && isLetter(scheme[0]) && in.skip(':')) return scheme;
  in.moveTo(start);
  return {};
}

bool isUri(Context& context, std::string_view text, bool isReference) {
  if (!findBadEscape(text).empty()) return false;
  Cursor in(text);
  // In a relative reference, a colon in the first segment would make that look like a scheme.
  if (takeScheme(in).empty() &&
      (!isReference || Cursor(text).takeUntil("/?#").find(':') != kNone)) {
    return false;
  }
  if (in.skip("//") && !isAuthority(context, in.takeUntil("/?#"))) return false;
  const std::string_view pathAndQuery = in.takeUntil("#");
  in.advance();
  return isMadeOf(pathAndQuery, kInPathOrAfter) && isMadeOf(in.rest(), kInPathOrAfter);
}

}  // namespace cel
