#include "server/net/console_site.hpp"

#include <fstream>
#include <sstream>

namespace runnel::net {
namespace {

constexpr std::string_view kSoundPath = "/listen.wav";
constexpr const char* kHtml = "text/html; charset=utf-8";
constexpr const char* kPlain = "text/plain; charset=utf-8";

// The console takes the token out of the address, which may be on a projector, and keeps it for a reload.
constexpr const char* kTokenForm = R"html(<!doctype html>
<html lang="en"><meta name="viewport" content="width=device-width"><meta name="color-scheme" content="dark">
<title>Runnel</title>
<form style="font: 20px system-ui; margin: 30vh auto; width: fit-content">
<label>This daemon needs its token: <input name="token" type="password" autofocus></label> <button>Open</button>
</form>
<script>
const kept = sessionStorage.getItem("runnel-token");
if (kept && !location.search) location.replace("?token=" + encodeURIComponent(kept));
else if (location.search) document.querySelector("label").prepend("That token is wrong. ");
document.forms[0].onsubmit = (event) => {
  event.preventDefault();
  location.replace("?token=" + encodeURIComponent(event.target.token.value));
};
</script>
)html";

/// Both sizes are the largest there is, which players take to mean that the length is not known.
std::string endless_wav_header(std::uint32_t rate) {
  const auto little_endian = [](std::uint32_t number, unsigned bytes) {
    std::string text;
    for (unsigned i = 0; i < bytes; ++i) text += static_cast<char>((number >> (8 * i)) & 0xFFU);
    return text;
  };
  const std::string unknown = little_endian(UINT32_MAX, 4);
  return "RIFF" + unknown + "WAVEfmt " + little_endian(16, 4) + little_endian(1, 2) + little_endian(2, 2) +
         little_endian(rate, 4) + little_endian(4 * rate, 4) + little_endian(4, 2) + little_endian(16, 2) +
         "data" + unknown;
}

HttpResponse page_response(unsigned status, std::string html) {
  return {status,
          kHtml,
          std::move(html),
          {{"Cache-Control", "no-store"},
           {"Referrer-Policy", "no-referrer"},
           {"Content-Security-Policy", "frame-ancestors 'none'"}}};
}

bool only_reads(const HttpRequest& request) {
  return (request.method == "GET" || request.method == "HEAD") && !request.upgrade;
}

class BroadcastSite : public Site {
 public:
  explicit BroadcastSite(ConsoleOptions options) : options_(std::move(options)) {}

  std::optional<HttpResponse> screen(const HttpRequest& request) override {
    if (request.path != kSoundPath && request.path != "/")
      return refuse(request, 404, "the sound is at /listen.wav");
    if (!only_reads(request)) return refuse(request, 405, "this takes a plain GET");
    return std::nullopt;
  }

  void serve(const HttpRequest& request, std::shared_ptr<Peer> peer, Respond respond) override {
    respond({200, "audio/wav", endless_wav_header(options_.rate), {{"Cache-Control", "no-store"}}, true});
    if (request.method == "GET") options_.add_listener(std::move(peer));
  }

  std::unique_ptr<Conversation> open(const HttpRequest& /*request*/,
                                     std::shared_ptr<WebSocketPeer> /*peer*/) override {
    return nullptr;  // `screen` lets no WebSocket through
  }

  HttpResponse refuse(const HttpRequest& /*request*/, unsigned status, const std::string& cause) override {
    HttpResponse response{status, kPlain, cause + "\n"};
    if (status == 405) response.headers.emplace_back("Allow", "GET, HEAD");
    return response;
  }

 private:
  ConsoleOptions options_;
};

class ConsoleSite : public Site {
 public:
  ConsoleSite(const ConsoleOptions& options, Access access, std::shared_ptr<Site> rest)
      : page_(options.page), access_(std::move(access)), sound_(options), rest_(std::move(rest)) {}

  std::optional<HttpResponse> screen(const HttpRequest& request) override {
    if (request.path != "/" && request.path != kSoundPath) return rest_->screen(request);
    if (const auto refusal = access_.check_host_and_origin(request))
      return refuse(request, refusal->status, refusal->cause);
    if (request.path == "/" && !only_reads(request)) return rest_->screen(request);
    const auto refusal = access_.check_token(request);
    if (!refusal) return sound_.screen(request);
    HttpResponse response = refuse(request, refusal->status, refusal->cause);
    if (request.path != "/") return response;
    HttpResponse form = page_response(refusal->status, kTokenForm);
    form.headers.insert(form.headers.end(), response.headers.begin(), response.headers.end());
    return form;
  }

  void serve(const HttpRequest& request, std::shared_ptr<Peer> peer, Respond respond) override {
    if (request.path == "/") return respond(page());
    Site& site = request.path == kSoundPath ? sound_ : *rest_;
    site.serve(request, std::move(peer), std::move(respond));
  }

  std::unique_ptr<Conversation> open(const HttpRequest& request,
                                     std::shared_ptr<WebSocketPeer> peer) override {
    return rest_->open(request, std::move(peer));
  }

  HttpResponse refuse(const HttpRequest& request, unsigned status, const std::string& cause) override {
    return rest_->refuse(request, status, cause);
  }

 private:
  HttpResponse page() const {
    std::ostringstream html;
    if (html << std::ifstream(page_, std::ios::binary).rdbuf()) return page_response(200, html.str());
    return {503, kPlain,
            "The console is missing: there is no " + page_.string() +
                "\nscripts/build makes it, and needs Node.js and npm for that. All else works without it.\n"};
  }

  std::filesystem::path page_;
  Access access_;
  BroadcastSite sound_;
  std::shared_ptr<Site> rest_;
};

}  // namespace

std::shared_ptr<Site> make_console_site(const ConsoleOptions& options, const Access& access,
                                        std::shared_ptr<Site> rest) {
  return std::make_shared<ConsoleSite>(options, access, std::move(rest));
}

std::shared_ptr<Site> make_broadcast_site(const ConsoleOptions& options) {
  return std::make_shared<BroadcastSite>(options);
}

}  // namespace runnel::net
