#include "server/net/access.hpp"

#include <gtest/gtest.h>

#include "shared/error.hpp"

namespace runnel::net {
namespace {

bool takes_host(const Access& access, const std::string& host) {
  HttpRequest request;
  request.host = host;
  return !access.check_host_and_origin(request);
}

Access with_senders(const std::vector<std::string>& senders) { return {{"secret", {}, {}, senders}, true}; }

TEST(Access, AnExposedDaemonTakesAddressesButNotStrangeNames) {
  EXPECT_TRUE(takes_host(with_senders({}), "192.0.2.7:7770"));
  EXPECT_TRUE(takes_host(with_senders({}), "[2001:db8::1]:7770"));
  EXPECT_FALSE(takes_host(with_senders({}), "192.0.2.7.example"));
  EXPECT_FALSE(takes_host(Access({}, false), "192.0.2.7:7770"));
  EXPECT_THROW(Access({}, true), Error);
}

TEST(Access, OscComesFromLoopbackUnlessSendersAreListed) {
  EXPECT_TRUE(with_senders({}).allows_osc("::1"));
  EXPECT_FALSE(with_senders({}).allows_osc("192.0.2.7"));

  const Access access = with_senders({"192.0.2.128/25", "2001:db8::/32", "localhost"});
  for (const char* sender : {"192.0.2.128", "192.0.2.255", "2001:db8::7%eth0", "127.0.0.1"}) {
    EXPECT_TRUE(access.allows_osc(sender)) << sender;
  }
  for (const char* sender : {"192.0.2.127", "2001:db9::7"}) EXPECT_FALSE(access.allows_osc(sender)) << sender;
}

TEST(Access, RefusesASenderThatIsNoAddress) {
  for (const char* sender : {"", "abc", "192.0.2", "192.0.2.0/33", "192.0.2.0/"}) {
    EXPECT_THROW(with_senders({sender}), Error) << sender;
  }
}

}  // namespace
}  // namespace runnel::net
