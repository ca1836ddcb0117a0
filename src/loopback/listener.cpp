#include "loopback/listener.hpp"

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdint>
#include <system_error>
#include <utility>

namespace wormpath::loopback {

bool Socket::send_all(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t sent = ::send(fd_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno == EINTR) continue;
    if (sent < 0) return false;
    bytes.remove_prefix(static_cast<std::size_t>(sent));
  }
  return true;
}

void Socket::shut_down() const {
  if (fd_ >= 0) ::shutdown(fd_, SHUT_RDWR);
}

void Socket::close() {
  if (fd_ >= 0) ::close(fd_);
  fd_ = -1;
}

Listener::Listener(int port) : socket_(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  // SO_REUSEADDR lets a server restart on its port at once. Unlike SO_REUSEPORT, it does not let
  // another process listen on the port too.
  socket_.set(SOL_SOCKET, SO_REUSEADDR, 1);
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_port = htons(static_cast<std::uint16_t>(port));
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  socklen_t size = sizeof address;
  if (::bind(socket_.fd(), generic, size) != 0 || ::listen(socket_.fd(), SOMAXCONN) != 0 ||
      ::getsockname(socket_.fd(), generic, &size) != 0)
    throw std::system_error(errno, std::generic_category());
  port_ = ntohs(address.sin_port);
}

void Listener::start(Serve serve, std::size_t max_connections) {
  serve_ = std::move(serve);
  acceptor_ = std::thread([this, max_connections] { accept_all(max_connections); });
}

void Listener::stop() {
  stopping_ = true;
  socket_.shut_down();
  if (acceptor_.joinable()) acceptor_.join();
  {
    const std::lock_guard lock(mutex_);
    for (const Connection& connection : connections_) connection.socket.shut_down();
  }
  connections_.clear();
}

void Listener::accept_all(std::size_t max_connections) {
  while (!stopping_) {
    const int fd = ::accept4(socket_.fd(), nullptr, nullptr, SOCK_CLOEXEC);
    if (fd < 0) {  // The process may be out of descriptors, so wait for a client to leave.
      if (!stopping_) std::this_thread::sleep_for(std::chrono::milliseconds(1));
      continue;
    }
    const std::lock_guard lock(mutex_);
    connections_.remove_if([](const Connection& old) { return old.socket.fd() < 0; });
    Connection& connection = connections_.emplace_back(fd);
    if (connections_.size() > max_connections) {
      connections_.pop_back();
      continue;
    }
    try {
      connection.thread = std::jthread([this, &connection] { serve_and_close(connection.socket); });
    } catch (const std::system_error&) {  // The system allows no more threads.
      connections_.pop_back();
    }
  }
}

void Listener::serve_and_close(Socket& socket) {
  socket.set(IPPROTO_TCP, TCP_NODELAY, 1);
  serve_(socket);
  const std::lock_guard lock(mutex_);
  socket.close();
}

}  // namespace wormpath::loopback
