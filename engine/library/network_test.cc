#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

TEST(Network, ReadsStrictly) {
  expectOutcomes({
      {R"(['01.2.3.4', '1.2.3', ' 1.2.3.4', 'fe80::1%eth0', '::ffff:1.2.3.4', '1.2.3.4\x00', '1.2.3.4/8'].exists(a, isIP(a)))",
       "false"},
      {"['1.2.3.4', '1.2.3.4/33', '1.2.3.4/08', '1.2.3.4/+8', '::/129', '::ffff:102:304/8', "
       "'1.2.3.4/'].exists(a, isCIDR(a))",
       "false"},
      {"[ip('::102:304'), ip('1:0:0:2:0:0:0:3'), cidr('10.255.0.1/9').masked()]",
       R"(["::102:304","1:0:0:2::3","10.128.0.0/9"])"},
      {"[cidr('0.0.0.0/0').containsIP('::1'), cidr('::/0').containsIP('::1'), "
       "cidr('10.0.0.0/31').containsIP('10.0.0.2')]",
       "[false,true,false]"},
      {"cidr('10.0.0.0/8').containsIP('ten')", R"(error: "ten" is not an IP address)"},
      {"[ip('::1'), cidr('::/0')].map(a, a.family())", "error: no overload for net.CIDR.family()"},
  });
}

}  // namespace
}  // namespace cel::testing
