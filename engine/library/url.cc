#include "engine/library/url.h"

#include <algorithm>
#include <cstdint>

#include "engine/base/bytes.h"
#include "engine/base/concat.h"
#include "engine/base/cursor.h"
#include "engine/base/quoting.h"
#include "engine/library/opaque_values.h"
#include "engine/library/percent_encoding.h"
#include "engine/library/uri_syntax.h"
#include "engine/value/compare.h"

namespace cel {
namespace {

constexpr size_t kNowhere = std::string_view::npos;

// Besides the unreserved characters, what is written without an escape in each part.
constexpr std::string_view kPlainInUser = "$&+,;=";
constexpr std::string_view kPlainInHost = "!$&'()*+,;=:[]<>\"";
constexpr std::string_view kPlainInPath = "$&+,/:;=@";
constexpr std::string_view kPlainInFragment = "$&+,/:;=?@!()*";
// And what a part may hold and still be left as its author wrote it.
constexpr std::string_view kTolerated = "!$&'()*+,;=:@[]/?";

bool isControl(char c) { return static_cast<uint8_t>(c) < ' ' || c == '\x7F'; }
bool isAscii(char c) { return static_cast<uint8_t>(c) < 0x80; }

std::string quoted(std::string_view text) { return concat("\"", printable(text), "\""); }

std::string checkEscapes(std::string_view text) {
  const std::string_view bad = findBadEscape(text);
  return bad.empty() ? "" : concat("invalid URL escape ", quoted(bad));
}

std::string checkPort(std::string_view port) {
  if (port.empty() || (port[0] == ':' && std::all_of(port.begin() + 1, port.end(), isDigit))) {
    return {};
  }
  return concat("invalid port ", quoted(port), " after host");
}

// In a name, an escape may stand only for what could not be written plainly. In a zone it is the
// other way round, but for a space.
std::string checkHostCharacters(std::string_view host, bool isZone) {
  for (Cursor in(host); !in.atEnd(); in.advance()) {
    if (in.peek() != '%') {
      if (!isAscii(in.peek()) || isUnreservedOr(in.peek(), kPlainInHost)) continue;
      return concat("invalid character ", quoted(in.rest().substr(0, 1)), " in host name");
    }
    const std::string_view escape = in.rest().substr(0, 3);
    if (!findBadEscape(escape).empty()) return checkEscapes(escape);
    const auto byte = static_cast<char>(16 * hexValue(escape[1]) + hexValue(escape[2]));
    const bool isAllowed =
        isZone ? byte == ' ' || isUnreservedOr(byte, kPlainInHost) : !isAscii(byte);
    if (!isAllowed && byte != '%') return concat("invalid URL escape ", quoted(escape));
  }
  return {};
}

std::string checkAddressInBrackets(Context& context, std::string_view host) {
  const size_t close = host.rfind(']');
  if (close == kNowhere) return "missing ']' in host";
  const std::string_view address = host.substr(1, close - 1);
  const size_t zone = std::min(address.find("%25"), address.size());
  std::string problem = checkPort(host.substr(close + 1));
  if (problem.empty()) problem = checkHostCharacters(address.substr(0, zone), false);
  if (problem.empty()) problem = checkHostCharacters(address.substr(zone), true);
  if (!problem.empty() || isIpAddress(percentDecode(context.arena(), address), 6)) return problem;
  return "invalid IP-literal";
}

void writeEscaped(Context& context, TextBuilder& out, std::string_view written,
                  std::string_view plain) {
  if (isMadeOf(written, kTolerated)) {
    out += written;
  } else {
    percentEncode(out, percentDecode(context.arena(), written), plain);
  }
}

}  // namespace

std::string Url::checkRequest(Context& context, std::string_view text) {
  return Url().read(context, text, true);
}

Value Url::parse(Context& context, std::string_view text) {
  Url url;
  url.size_ = text.size();
  Cursor in(text);
  const std::string_view beforeFragment = in.takeUntil("#");
  in.advance();
  url.fragment_ = in.rest();
  std::string problem = checkRequest(context, text);
  if (problem.empty()) problem = url.read(context, beforeFragment, false);
  if (problem.empty()) problem = checkEscapes(url.fragment_);
  if (problem.empty()) return makeOpaque(context, url);
  return context.fail("{} is not an absolute URL or path: {text}", Value::string(text),
                      context.makeString(problem));
}

std::string Url::read(Context& context, std::string_view text, bool isRequest) {
  if (std::any_of(text.begin(), text.end(), isControl)) {
    return "net/url: invalid control character in URL";
  }
  if (text.empty()) return "empty url";
  if (text[0] == ':') return "missing protocol scheme";
  Cursor in(text);
  scheme_ = takeScheme(in);
  Cursor place(in.takeUntil("?"));
  if (in.skip('?')) query_ = in.rest();
  if (!place.isAt("/") && text != "*") {
    rootless_ = place.rest();
    return scheme_.empty() ? "invalid URI for request" : "";
  }
  if ((!scheme_.empty() || (!isRequest && !place.isAt("///"))) && place.skip("//")) {
    std::string problem = readAuthority(context, place.takeUntil("/"));
    if (!problem.empty()) return problem;
  }
  path_ = place.rest();
  return checkEscapes(path_);
}

std::string Url::readAuthority(Context& context, std::string_view authority) {
  const size_t at = authority.rfind('@');
  if (at != kNowhere) user_ = authority.substr(0, at);
  const std::string_view host = authority.substr(at == kNowhere ? 0 : at + 1);
  host_ = host;
  std::string problem;
  if (const size_t bracket = host.rfind('['); bracket != kNowhere) {
    problem = bracket == 0 ? checkAddressInBrackets(context, host) : "invalid IP-literal";
  } else {
    // Databases list several hosts, each with its port. The web does not.
    const bool isWeb = equalIgnoringCase(scheme_, "http") || equalIgnoringCase(scheme_, "https");
    const size_t colon = isWeb ? host.find(':') : host.rfind(':');
    if (colon != kNowhere) problem = checkPort(host.substr(colon));
    if (problem.empty()) problem = checkHostCharacters(host, false);
  }
  if (!problem.empty() || !user_) return problem;
  return isMadeOf(*user_, ":!$&'()*+,;=@") ? checkEscapes(*user_) : "net/url: invalid userinfo";
}

std::string_view Url::scheme(Context& context) const {
  context.spend(scheme_.size() / kBytesWalkedPerStep);
  TextBuilder out(context.arena(), scheme_.size());
  for (const char c : scheme_) out += toLower(c);
  return out.toText();
}

std::string_view Url::host(Context& context) const {
  const std::string_view written = host_.value_or("");
  context.spend(written.size() / kBytesWalkedPerStep);
  return percentDecode(context.arena(), written);
}

std::string_view Url::escapedPath(Context& context) const {
  context.spend(path_.size());
  TextBuilder out(context.arena());
  writeEscaped(context, out, path_, kPlainInPath);
  return out.toText();
}

void Url::writeAuthority(Context& context, TextBuilder& out) const {
  if (!host_ || (!scheme_.empty() && !user_ && host_->empty() && path_.empty())) return;
  out += "//";
  if (user_) {
    Cursor user(*user_);
    percentEncode(out, percentDecode(context.arena(), user.takeUntil(":")), kPlainInUser);
    if (user.skip(':')) {
      percentEncode(out += ':', percentDecode(context.arena(), user.rest()), kPlainInUser);
    }
    out += '@';
  }
  percentEncode(out, host(context), kPlainInHost);
}

std::string_view Url::text(Context& context) const {
  context.spend(10 + size_);
  TextBuilder out(context.arena());
  if (!scheme_.empty()) (out += scheme(context)) += ':';
  out += rootless_;
  writeAuthority(context, out);
  writeEscaped(context, out, path_, kPlainInPath);
  if (query_) (out += '?') += *query_;
  if (!fragment_.empty()) writeEscaped(context, out += '#', fragment_, kPlainInFragment);
  return out.toText();
}

bool Url::equals(Context& context, const Object& other, int /*depth*/) const {
  const std::string_view mine = text(context);
  return equalText(context, mine, static_cast<const Url&>(other).text(context));
}

uint64_t Url::hash(Context& context, int /*depth*/) const { return hashBytes(text(context)); }

}  // namespace cel
