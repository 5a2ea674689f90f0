// Whether a text is a host name, an address or a URI, by the letter of the standards, as
// protovalidate reads them.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/base/cursor.h"
#include "engine/value/context.h"

namespace cel {

// Labels of up to 63 letters, digits and inner hyphens, with dots between them.
bool isDomain(std::string_view text);
// Such a domain, with a dot at its end or not, that is short enough and could not be an address.
bool isHostname(std::string_view text);
// As a web form has it.
bool isEmail(std::string_view text);

// `version` is 4, 6, or 0 for either. An IPv6 address may have a zone, as in fe80::1%eth0.
bool isIpAddress(std::string_view text, int64_t version);
// An address, a slash and a length. If it must be strict, the bits past that length are zero.
bool isIpPrefix(std::string_view text, int64_t version, bool isStrict);
bool isHostAndPort(std::string_view text, bool needsPort);

// Passes a scheme and its colon, if they come next, and gives the scheme.
std::string_view takeScheme(Cursor& in);
// By RFC 3986, with the zones of RFC 6874. A reference may be relative.
bool isUri(Context& context, std::string_view text, bool isReference);

}  // namespace cel
