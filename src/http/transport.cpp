#include "http/transport.hpp"

#include <curl/curl.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <list>
#include <tuple>
#include <utility>

#include "wormpath/types.hpp"

namespace wormpath {
namespace {

constexpr std::size_t max_header_bytes = std::size_t{256} << 10;

long milliseconds(Duration duration) {
  return static_cast<long>(std::chrono::ceil<std::chrono::milliseconds>(duration).count());
}

/// A `fresh` connection is opened for one request and closed after it.
enum class ConnectionSource { pool, fresh };

/// A libcurl easy handle, which is reused for many requests. Its callbacks hold a pointer to it, so
/// it cannot be moved.
class Transfer {
 public:
  explicit Transfer(const TransportOptions& options) : options_(options) {
    if (!easy_) throw Error("libcurl could not start a transfer");
#if LIBCURL_VERSION_NUM >= 0x075500
    set(CURLOPT_PROTOCOLS_STR, "http,https");
#else
    set(CURLOPT_PROTOCOLS, static_cast<long>(CURLPROTO_HTTP | CURLPROTO_HTTPS));
#endif
#if LIBCURL_VERSION_NUM >= 0x075700
    // Without this option, a stuck DNS lookup would delay a timeout or Ctrl-C.
    set(CURLOPT_QUICK_EXIT, 1L);
#endif
    set(CURLOPT_NOSIGNAL, 1L);
    set(CURLOPT_PATH_AS_IS, 1L);
    set(CURLOPT_TCP_KEEPALIVE, 1L);
    set(CURLOPT_SUPPRESS_CONNECT_HEADERS, 1L);
    set(CURLOPT_ACCEPT_ENCODING, "");
    set(CURLOPT_USERAGENT, options.user_agent.c_str());
    set(CURLOPT_CONNECTTIMEOUT_MS,
        milliseconds(std::min<Duration>(options.timeout, std::chrono::seconds(10))));
    if (options.proxy) {
      set(CURLOPT_PROXY, options.proxy->c_str());
      // This keeps the environment's no_proxy from overriding the configuration.
      set(CURLOPT_NOPROXY, "");
    }
    if (!options.ca_file.empty()) set(CURLOPT_CAINFO, options.ca_file.c_str());
    set(CURLOPT_ERRORBUFFER, error_.data());
    set(CURLOPT_WRITEFUNCTION, &Transfer::on_body);
    set(CURLOPT_WRITEDATA, this);
    set(CURLOPT_HEADERFUNCTION, &Transfer::on_header);
    set(CURLOPT_HEADERDATA, this);
    set(CURLOPT_PREREQFUNCTION, &Transfer::on_connected);
    set(CURLOPT_PREREQDATA, this);
  }
  Transfer(const Transfer&) = delete;
  Transfer& operator=(const Transfer&) = delete;

  CURL* easy() const {
    return easy_.get();
  }

  /// Sets the time limit of the next request, which is never above the configured one.
  void limit_time(std::optional<Duration> timeout) {
    set(CURLOPT_TIMEOUT_MS,
        milliseconds(std::min(options_.timeout, timeout.value_or(options_.timeout))));
  }

  void prepare(std::uint64_t ticket, const std::string& url, const std::string& body,
               const std::vector<std::string>& extra) {
    ticket_ = ticket;
    response_ = {};
    sent_ = oversized_ = stopped_resend_ = false;
    header_bytes_ = 0;
    error_[0] = '\0';
    curl_slist* lines = nullptr;
    for (const auto* group : {&options_.headers, &extra}) {
      for (const std::string& line : *group) lines = curl_slist_append(lines, line.c_str());
    }
    if (body.empty()) {
      set(CURLOPT_HTTPGET, 1L);
    } else {
      lines =
          curl_slist_append(curl_slist_append(lines, "Content-Type: application/json"), "Expect:");
      set(CURLOPT_POSTFIELDSIZE, static_cast<long>(body.size()));
      set(CURLOPT_COPYPOSTFIELDS, body.c_str());
    }
    headers_.reset(lines);
    set(CURLOPT_HTTPHEADER, lines);
    set(CURLOPT_URL, url.c_str());
  }

  void use_http_1_only() {
    set(CURLOPT_HTTP_VERSION, static_cast<long>(CURL_HTTP_VERSION_1_1));
  }

  void use_connection(ConnectionSource source) {
    const auto fresh = static_cast<long>(source == ConnectionSource::fresh);
    set(CURLOPT_FRESH_CONNECT, fresh);
    set(CURLOPT_FORBID_REUSE, fresh);
  }

  /// Whether libcurl wanted to send the request again, which it does over HTTP/1.1 if the server
  /// asks for that.
  bool stopped_resend() const {
    return stopped_resend_;
  }

  Transport::Finished finish(CURLcode code) {
    long status = 0;
    curl_easy_getinfo(easy(), CURLINFO_RESPONSE_CODE, &status);
    response_.status = static_cast<int>(status);
    if (code == CURLE_OK) return {ticket_, std::move(response_)};

    response_.fault = sent_ ? TransportFault::broken : TransportFault::unreachable;
    response_.fault_text = error_[0] != '\0' ? error_.data() : curl_easy_strerror(code);
    if (oversized_) {
      response_.fault = TransportFault::too_large;
      response_.fault_text = fmt::format(
          "the reply is larger than the limit of {} MiB (http.max_reply_mb), or its headers than "
          "{} KiB",
          options_.max_reply_bytes >> 20, max_header_bytes >> 10);
    } else if (code == CURLE_PEER_FAILED_VERIFICATION || code == CURLE_SSL_CACERT_BADFILE) {
      response_.fault = TransportFault::untrusted;
    } else if (code == CURLE_SSL_CONNECT_ERROR) {
      response_.fault_text += " (does the server speak plain http?)";
    } else if (code == CURLE_ABORTED_BY_CALLBACK) {
      response_.fault_text = "the connection was closed before the reply";
    }
    response_.body.clear();
    return {ticket_, std::move(response_)};
  }

 private:
  template <class Value>
  void set(CURLoption option, Value value) {
    if (const CURLcode code = curl_easy_setopt(easy(), option, value); code != CURLE_OK) {
      throw Error(fmt::format("libcurl refused an option: {}", curl_easy_strerror(code)));
    }
  }

  static std::size_t on_body(char* data, std::size_t /*one*/, std::size_t size, void* transfer) {
    auto& self = *static_cast<Transfer*>(transfer);
    self.oversized_ = self.response_.body.size() + size > self.options_.max_reply_bytes;
    if (self.oversized_) return 0;
    self.response_.body.append(data, size);
    return size;
  }

  static std::size_t on_header(char* data, std::size_t /*one*/, std::size_t size, void* transfer) {
    auto& self = *static_cast<Transfer*>(transfer);
    self.oversized_ = (self.header_bytes_ += size) > max_header_bytes;
    if (self.oversized_) return 0;
    const std::string_view line(data, size);
    if (line.starts_with("HTTP/")) {
      self.response_.headers = {};  // Drop the headers of any interim (1xx) response.
    } else if (line.starts_with(' ') || line.starts_with('\t')) {
      self.response_.headers.continue_last(line);
    } else if (const std::size_t colon = line.find(':'); colon != line.npos) {
      self.response_.headers.add(line.substr(0, colon), line.substr(colon + 1));
    }
    return size;
  }

  // When a kept-alive connection dies before the reply, libcurl silently resends the request. The
  // second request would be neither counted nor rate-limited, so it is stopped here.
  static int on_connected(void* transfer, char* /*ip*/, char* /*own_ip*/, int /*port*/,
                          int /*own_port*/) {
    auto& self = *static_cast<Transfer*>(transfer);
    self.stopped_resend_ = std::exchange(self.sent_, true);
    return self.stopped_resend_ ? CURL_PREREQFUNC_ABORT : CURL_PREREQFUNC_OK;
  }

  const TransportOptions& options_;
  std::array<char, CURL_ERROR_SIZE> error_{};
  std::unique_ptr<curl_slist, decltype(&curl_slist_free_all)> headers_{nullptr,
                                                                       curl_slist_free_all};
  std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> easy_{curl_easy_init(), curl_easy_cleanup};
  std::uint64_t ticket_ = 0;
  Response response_;
  std::size_t header_bytes_ = 0;
  bool sent_ = false;
  bool oversized_ = false;
  bool stopped_resend_ = false;
};

void check(CURLMcode code) {
  if (code != CURLM_OK) throw Error(fmt::format("libcurl failed: {}", curl_multi_strerror(code)));
}

}  // namespace

// The libcurl multi handle, with its connection pool and its transfers.
class Transport::Multi {
 public:
  explicit Multi(TransportOptions options) : options_(std::move(options)) {
    const ForkBlocker blocker;  // A child must not inherit a half-initialized libcurl.
    static const CURLcode initialised = curl_global_init(CURL_GLOBAL_DEFAULT);
    if (initialised != CURLE_OK) throw Error("libcurl could not be started");
    renew_pool();
  }
  ~Multi() {
    for (const Transfer& transfer : busy_) curl_multi_remove_handle(handle_.get(), transfer.easy());
  }
  Multi(const Multi&) = delete;
  Multi& operator=(const Multi&) = delete;

  void start(std::uint64_t ticket, const std::string& url, const std::string& body,
             const std::vector<std::string>& headers, std::optional<Duration> timeout) {
    if (pool_needs_renewal_ && busy_.empty()) renew_pool();
    uses_tls_ = url.starts_with("https:");
    if (idle_.empty()) idle_.emplace_back(options_);
    idle_.front().prepare(ticket, url, body, headers);
    idle_.front().limit_time(timeout);
    if (http_1_only_) idle_.front().use_http_1_only();
    idle_.front().use_connection(pool_needs_renewal_ ? ConnectionSource::fresh
                                                     : ConnectionSource::pool);
    check(curl_multi_add_handle(handle_.get(), idle_.front().easy()));
    busy_.splice(busy_.end(), idle_, idle_.begin());
  }

  std::vector<Finished> wait(Duration timeout) {
    std::vector<Finished> finished = advance();
    if (!finished.empty()) return finished;
    check(curl_multi_poll(handle_.get(), nullptr, 0, static_cast<int>(milliseconds(timeout)),
                          nullptr));
    return advance();
  }

  std::vector<Finished> abort_all() {
    std::vector<Finished> finished;
    while (!busy_.empty()) finished.push_back(retire(busy_.begin(), CURLE_ABORTED_BY_CALLBACK));
    return finished;
  }

  std::size_t in_flight() const { return busy_.size(); }

 private:
  // The connections belong to the multi handle, so the only way to close them is to replace it.
  void renew_pool() {
    handle_.reset(curl_multi_init());
    if (!handle_) throw Error("libcurl could not be started");
    // By default the pool shrinks with the number of transfers, which closes connections that are
    // soon needed again.
    check(curl_multi_setopt(handle_.get(), CURLMOPT_MAXCONNECTS, 256L));
    pool_needs_renewal_ = false;
  }

  std::vector<Finished> advance() {
    int count = 0;
    check(curl_multi_perform(handle_.get(), &count));
    std::vector<Finished> finished;
    while (const CURLMsg* message = curl_multi_info_read(handle_.get(), &count)) {
      if (message->msg != CURLMSG_DONE) continue;
      finished.push_back(retire(std::ranges::find(busy_, message->easy_handle, &Transfer::easy),
                                message->data.result));
    }
    return finished;
  }

  Finished retire(std::list<Transfer>::iterator transfer, CURLcode code) {
    curl_multi_remove_handle(handle_.get(), transfer->easy());
    idle_.splice(idle_.begin(), busy_, transfer);
    // Over HTTP/2 a timeout closes only the stream, and a connection that has gone silent would
    // carry every retry.
    if (code == CURLE_OPERATION_TIMEDOUT) pool_needs_renewal_ = true;
    if (transfer->stopped_resend() || code == CURLE_HTTP2 || code == CURLE_HTTP2_STREAM) {
      pool_needs_renewal_ = pool_needs_renewal_ || (!http_1_only_ && uses_tls_);
      http_1_only_ = true;
    }
    return transfer->finish(code);
  }

  TransportOptions options_;
  std::unique_ptr<CURLM, decltype(&curl_multi_cleanup)> handle_{nullptr, curl_multi_cleanup};
  std::list<Transfer> idle_;
  std::list<Transfer> busy_;
  bool pool_needs_renewal_ = false;
  bool http_1_only_ = false;
  bool uses_tls_ = false;  ///< Without TLS, libcurl does not try HTTP/2.
};

Transport::Transport(TransportOptions options)
    : multi_(std::make_unique<Multi>(std::move(options))) {}

// Closing a TLS or HTTP/2 connection sends a last message, which would end it for the parent too.
Transport::~Transport() {
  if (created_in_.is_inherited()) std::ignore = multi_.release();
}

Transport::Multi& Transport::multi() {
  if (created_in_.is_inherited()) fail_inherited();
  return *multi_;
}

void Transport::start(std::uint64_t ticket, const std::string& url, const std::string& body,
                      const std::vector<std::string>& headers, std::optional<Duration> timeout) {
  multi().start(ticket, url, body, headers, timeout);
}

std::vector<Transport::Finished> Transport::wait(Duration timeout) {
  return multi().wait(timeout);
}

std::vector<Transport::Finished> Transport::abort_all() {
  return multi().abort_all();
}

std::size_t Transport::in_flight() const {
  return multi_->in_flight();
}

}  // namespace wormpath
