#include "shared/url_secrets.hpp"

#include <gtest/gtest.h>

#include "shared/hash.hpp"

namespace runnel {
namespace {

TEST(UrlSecrets, AreUsersPasswordsAndTheValuesOfQueries) {
  for (const auto& [text, shown] : {
           std::pair("ws://studio:7770/rpc?token=a.b=", "ws://studio:7770/rpc?token=..."),
           {"https://me:p@ss&w@host/a@b?x=1&flag&y=&z=2", "https://...@host/a@b?x=...&flag&y=&z=..."},
           {"http://host?key=1", "http://host?key=..."},
           {"http://host/get?file=secret.WAV", "http://host/get?file=....WAV"},
           {":7770/rpc?token=abc", ":7770/rpc?token=..."},
           {"&key=abc", "&key=..."},
           {"\"http://a/?k=1\" and http://u@b/ failed", "\"http://a/?k=...\" and http://...@b/ failed"},
       }) {
    EXPECT_TRUE(has_secrets(text)) << text;
    EXPECT_EQ(without_secrets(text), shown);
    EXPECT_EQ(hash_without_secrets(text), hash_without_secrets(shown));
  }
  EXPECT_NE(hash_without_secrets("http://a/?k=1"), hash_without_secrets("http://b/?k=1"));
}

TEST(UrlSecrets, AreNotInOtherText) {
  for (const char* text :
       {"", "bd@3 [hh sn]/2?", "me@example.org", "why?a=b", "http://host/a=b?c=", "://@"}) {
    EXPECT_FALSE(has_secrets(text)) << text;
    EXPECT_EQ(without_secrets(text), text);
    EXPECT_EQ(hash_without_secrets(text), hash_text(text));
  }
}

TEST(UrlSecrets, LeaveAMessageItsColon) {
  EXPECT_EQ(fit_to_show("ws-in ws://a/?k=1: refused"), "ws-in ws://a/?k=...: refused");
}

class OwnToken : public testing::Test {
 protected:
  ~OwnToken() override { treat_as_secret(""); }
};

TEST_F(OwnToken, IsASecretAnywhereAndSoIsItsStandIn) {
  for (const std::string token : {"open-sesame", "open sesame", "a/b&c=d+e=="}) {
    for (const auto& [text, shown] : {
             std::pair(token, "..."),
             {"Bearer " + token + " or " + token, "Bearer ... or ..."},
             {"ws://me:pass@host/rpc?n=1&token=" + token, "ws://...@host/rpc?n=...&token=..."},
         }) {
      treat_as_secret(token);
      EXPECT_EQ(without_secrets(text), shown);
      const std::uint64_t hash = hash_without_secrets(text);
      const std::string hidden =
          replace_secrets(text, [](std::string_view /*secret*/) { return stand_in_name(42); });
      treat_as_secret("");  // a replay does not know it
      EXPECT_EQ(hash_without_secrets(hidden), hash) << hidden;
    }
  }
}

TEST_F(OwnToken, IsNotLookedForInWordsWhenItIsShort) {
  treat_as_secret("bd");
  EXPECT_TRUE(has_secrets("bd"));
  EXPECT_FALSE(has_secrets("bd sn"));
  EXPECT_FALSE(has_secrets("hidden-track"));
}

}  // namespace
}  // namespace runnel
