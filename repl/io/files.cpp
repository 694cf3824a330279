#include "repl/io/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "core/base/error.hpp"
#include "repl/io/text.hpp"

namespace knaster {
namespace {

namespace fs = std::filesystem;

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }
  [[nodiscard]] int get() const { return number_; }

 private:
  int number_;
};

InputError failure(std::string_view action, const std::string& path, int code, std::string hint = "") {
  return InputError(fmt::format("cannot {} {}: {}", action, path, std::strerror(code)), {}, std::move(hint));
}

std::string from_utf16(std::string_view bytes) {
  const bool big_endian = bytes[0] == '\0' || bytes.starts_with("\xFE\xFF");
  const auto unit = [&](std::size_t at) {
    const int first = static_cast<unsigned char>(bytes[at]);
    const int second = static_cast<unsigned char>(bytes[at + 1]);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  const auto half = [&](std::size_t at, int kind) { return at + 1 < bytes.size() && (unit(at) & 0xFC00) == kind; };
  std::string text;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    int code = unit(at);
    if (half(at, 0xD800) && half(at + 2, 0xDC00)) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
    }
    std::array<utf8proc_uint8_t, 4> encoded{};
    text.append(encoded.begin(), encoded.begin() + utf8proc_encode_char(code, encoded.data()));
  }
  if (bytes.size() % 2 != 0 && bytes.back() != '\n') throw InputError("the UTF-16 text ends in half a character");
  return text;
}

mode_t default_permissions() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

}  // namespace

bool is_utf16(std::string_view start) {
  if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF")) return true;
  return start.size() >= 2 && (start[0] == '\0') != (start[1] == '\0');
}

std::string decode_text(std::string bytes) {
  if (is_utf16(bytes)) bytes = from_utf16(bytes);
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // The end-of-file mark of DOS.
  return with_unix_line_ends(bytes);
}

bool read_some(int descriptor, std::string& bytes, const std::string& name) {
  std::array<char, 16384> buffer;
  ssize_t count = 0;
  while ((count = read(descriptor, buffer.data(), buffer.size())) < 0) {
    if (errno != EINTR) throw failure("read", name, errno);
  }
  bytes.append(buffer.data(), static_cast<std::size_t>(count));
  if (bytes.size() > kMaxFileSize) {
    throw LimitError(fmt::format("{} is larger than the limit of {} MB", name, kMaxFileSize >> 20));
  }
  return count > 0;
}

std::string read_text_file(const std::string& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file.get() < 0) throw failure("read", path, errno);
  std::string bytes;
  while (read_some(file.get(), bytes, path)) {
  }
  return decode_text(std::move(bytes));
}

bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = write(descriptor, text.data(), text.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) text.remove_prefix(static_cast<std::size_t>(count));
  }
  return true;
}

bool has_extension(std::string_view path, std::string_view extension) {
  const auto same = [](unsigned char written, char wanted) { return std::tolower(written) == wanted; };
  return path.size() >= extension.size() &&
         std::ranges::equal(path.substr(path.size() - extension.size()), extension, same);
}

bool file_exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

std::string real_path(const std::string& path) {
  std::error_code error;
  const fs::path real = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : real.string();
}

void write_atomically(const std::string& path, const std::string& content) {
  const std::string hint = "nothing was changed or lost; try another place";
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    // A rename would replace the pipe or the device itself.
    const Descriptor file(open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (file.get() < 0 || !write_all(file.get(), content)) throw failure("write", path, errno, hint);
    return;
  }
  if (exists && access(path.c_str(), W_OK) != 0) throw failure("write", path, errno, hint);

  const fs::path target = real_path(path);
  std::string temporary = (target.parent_path() / ".knaster-XXXXXX").string();
  const Descriptor file(mkstemp(temporary.data()));
  if (file.get() < 0) throw failure("write", path, errno, hint);
  fchmod(file.get(), exists ? old.st_mode & 0777 : default_permissions());
  if (!write_all(file.get(), content) || fsync(file.get()) != 0 || rename(temporary.c_str(), target.c_str()) != 0) {
    const int code = errno;
    unlink(temporary.c_str());
    throw failure("write", path, code, hint);
  }
}

std::string state_file(const std::string& name, bool create) {
  const char* state = std::getenv("XDG_STATE_HOME");
  const char* home = std::getenv("HOME");
  const auto usable = [](const char* value) { return value != nullptr && value[0] == '/'; };
  if (!usable(state) && !usable(home)) throw InputError("neither HOME nor XDG_STATE_HOME names a directory");
  const fs::path folder = (usable(state) ? fs::path(state) : fs::path(home) / ".local/state") / "knaster";
  std::error_code error;
  if (create) fs::create_directories(folder, error);
  if (error) throw failure("create", folder.string(), error.value(), "set XDG_STATE_HOME to a writable directory");
  return (folder / name).string();
}

}  // namespace knaster
