#include "server/world/fetch.hpp"

#include "server/world/library.hpp"

#ifdef RUNNEL_CURL_SONAME
#include <curl/curl.h>

#include <array>
#include <memory>

#include "server/world/socket.hpp"

#undef curl_easy_setopt
#undef curl_easy_getinfo

namespace runnel::world {
namespace {

struct Curl : Library {
  Curl() : Library(RUNNEL_CURL_SONAME, "libcurl4") { curl_global_init(CURL_GLOBAL_DEFAULT); }

  RUNNEL_IMPORT(curl_global_init);
  RUNNEL_IMPORT(curl_easy_init);
  RUNNEL_IMPORT(curl_easy_cleanup);
  RUNNEL_IMPORT(curl_easy_setopt);
  RUNNEL_IMPORT(curl_easy_getinfo);
  RUNNEL_IMPORT(curl_easy_perform);
  RUNNEL_IMPORT(curl_easy_strerror);
  RUNNEL_IMPORT(curl_url);
  RUNNEL_IMPORT(curl_url_cleanup);
  RUNNEL_IMPORT(curl_url_set);
  RUNNEL_IMPORT(curl_url_get);
  RUNNEL_IMPORT(curl_free);
};

const Curl& curl() {
  static const Curl kCurl;
  return kCurl;
}

using Url = std::unique_ptr<CURLU, void (*)(CURLU*)>;

std::string part_of(const Url& url, CURLUPart which) {
  char* part = nullptr;
  if (curl().curl_url_get(url.get(), which, &part, 0) != CURLUE_OK) return {};
  return std::unique_ptr<char, void (*)(void*)>(part, curl().curl_free).get();
}

/// The URL is parsed once, so that the host which is checked is the host which is reached.
Url allowed_url(const Permissions& permissions, const std::string& text) {
  Url url(curl().curl_url(), curl().curl_url_cleanup);
  const bool parsed = curl().curl_url_set(url.get(), CURLUPART_URL, text.c_str(), 0) == CURLUE_OK;
  const std::string scheme = parsed ? part_of(url, CURLUPART_SCHEME) : "";
  if (scheme != "http" && scheme != "https")
    throw Error("expected an http:// or https:// URL, without spaces");
  permissions.check_host(part_of(url, CURLUPART_HOST));
  return url;
}

struct Transfer {
  static std::size_t on_data(char* data, std::size_t /*one*/, std::size_t size, Transfer* self) {
    self->body.append(data, size);
    return self->body.size() > self->most_bytes ? 0 : size;
  }

  static int on_progress(Transfer* self, curl_off_t /*a*/, curl_off_t /*b*/, curl_off_t /*c*/,
                         curl_off_t /*d*/) {
    return self->give_up() ? 1 : 0;
  }

  void run(const Url& url) {
    constexpr long kSecondsStalled = 10;
    constexpr long kSecondsInAll = 120;
    const std::unique_ptr<CURL, void (*)(CURL*)> handle(curl().curl_easy_init(), curl().curl_easy_cleanup);
    const auto set = [&](CURLoption option, auto value) {
      curl().curl_easy_setopt(handle.get(), option, value);
    };
    std::array<char, CURL_ERROR_SIZE> problem{};
    set(CURLOPT_CURLU, url.get());
    set(CURLOPT_PROXY, "");  // one from the environment would be a host that nobody allowed
    set(CURLOPT_NOSIGNAL, 1L);
    set(CURLOPT_USERAGENT, "runnel");
    set(CURLOPT_ACCEPT_ENCODING, "");
    set(CURLOPT_CONNECTTIMEOUT, static_cast<long>(kTimeToConnect.count()));
    set(CURLOPT_LOW_SPEED_LIMIT, 1L);
    set(CURLOPT_LOW_SPEED_TIME, kSecondsStalled);
    set(CURLOPT_TIMEOUT, kSecondsInAll);
    set(CURLOPT_MAXFILESIZE_LARGE, static_cast<curl_off_t>(most_bytes));  // if it is announced
    set(CURLOPT_ERRORBUFFER, problem.data());
    set(CURLOPT_WRITEFUNCTION, on_data);
    set(CURLOPT_WRITEDATA, this);
    set(CURLOPT_NOPROGRESS, 0L);
    set(CURLOPT_XFERINFOFUNCTION, on_progress);
    set(CURLOPT_XFERINFODATA, this);
    const CURLcode outcome = curl().curl_easy_perform(handle.get());
    if (body.size() > most_bytes || outcome == CURLE_FILESIZE_EXCEEDED)
      throw Error("the answer is past the limit of " + std::to_string(most_bytes) + " bytes (--max-fetched)");
    if (outcome != CURLE_OK)
      throw Error(problem[0] != '\0' ? problem.data() : curl().curl_easy_strerror(outcome));
    const char* location = nullptr;
    curl().curl_easy_getinfo(handle.get(), CURLINFO_RESPONSE_CODE, &status);
    curl().curl_easy_getinfo(handle.get(), CURLINFO_REDIRECT_URL, &location);
    if (location != nullptr) redirect = location;
  }

  std::size_t most_bytes;
  const GiveUp& give_up;
  std::string body{};
  std::string redirect{};
  long status = 0;
};

}  // namespace

void check_url(const Permissions& permissions, const std::string& url) { allowed_url(permissions, url); }

std::string fetch(const Permissions& permissions, std::string url, std::size_t most_bytes,
                  const GiveUp& give_up) {
  constexpr int kMostRedirects = 8;
  for (int redirects = 0; redirects <= kMostRedirects; ++redirects) {
    Transfer transfer{most_bytes, give_up};
    try {
      transfer.run(allowed_url(permissions, url));
    } catch (const Error& error) {
      throw redirects == 0 ? error : Error("after a redirect: " + std::string(error.what()));
    }
    if (transfer.status / 100 == 2) return std::move(transfer.body);
    if (transfer.redirect.empty())
      throw Error("the server answered with status " + std::to_string(transfer.status));
    url = transfer.redirect;
  }
  throw Error("there were more than " + std::to_string(kMostRedirects) + " redirects");
}

}  // namespace runnel::world
#else
namespace runnel::world {

void check_url(const Permissions& /*permissions*/, const std::string& /*url*/) {
  throw built_without("libcurl4-openssl-dev");
}

std::string fetch(const Permissions& permissions, std::string url, std::size_t /*most_bytes*/,
                  const GiveUp& /*give_up*/) {
  check_url(permissions, url);
  return {};
}

}  // namespace runnel::world
#endif
