// Holds our reading and writing of IP addresses to glibc's.
#include <arpa/inet.h>

#include <array>
#include <random>
#include <string>

#include "ext/testing/database.h"

namespace cel::testing {
namespace {

// An address, or something near to one.
std::string randomText(std::mt19937& random) {
  const auto pick = [&](std::initializer_list<const char*> choices) {
    return choices.begin()[random() % choices.size()];
  };
  const auto v4 = [&] {
    std::string text = pick({"1", "0", "255"});
    for (size_t left = random() % 8 == 0 ? random() % 5 : 3; left > 0; --left) {
      text += ".";
      text += random() % 8 == 0 ? pick({"256", "01", "", "+1", "1a"}) : pick({"0", "9", "192"});
    }
    return text;
  };
  if (random() % 5 == 0) return v4();
  std::string text = pick({"1", "0", "0", "", ":"});
  for (size_t left = 1 + random() % 8; left > 0; --left) {
    text += random() % 8 == 0 ? "::" : ":";
    text += random() % 10 == 0 ? pick({"", "00001", "g", "+1", "1%eth0", "1.2.3.4"})
                               : pick({"0", "0", "0", "0000", "aB", "fffe", "010"});
  }
  return random() % 5 == 0 ? text + ":" + v4() : text;
}

// The canonical form, or nothing if the text is not an address.
std::string glibcForm(const std::string& text) {
  const int family = text.find(':') == std::string::npos ? AF_INET : AF_INET6;
  std::array<unsigned char, 16> bytes{};
  std::array<char, INET6_ADDRSTRLEN> form{};
  if (inet_pton(family, text.c_str(), bytes.data()) != 1) return "";
  return inet_ntop(family, bytes.data(), form.data(), form.size());
}

TEST(IpAddresses, AreReadAndWrittenAsGlibcDoes) {
  Database db;
  std::mt19937 random(1);
  int addresses = 0;
  for (int i = 0; i < 10'000; ++i) {
    const std::string text = randomText(random);
    const std::string expected = glibcForm(text);
    const std::string ours =
        db.run("SELECT cel_eval('isIP(t) ? string(ip(t)) : \"\"', 't', ?)", {text});
    // glibc writes ::102:304 as ::1.2.3.4, which RFC 5952 does not.
    const bool isDotted = expected.starts_with("::") && expected.find('.') != std::string::npos;
    ASSERT_EQ(isDotted ? glibcForm(ours) : ours, expected) << text;
    addresses += expected.empty() ? 0 : 1;
  }
  EXPECT_GT(addresses, 1000);
}

}  // namespace
}  // namespace cel::testing
