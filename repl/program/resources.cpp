#include "repl/program/resources.hpp"

#include <cln/malloc.h>
#include <flint/flint.h>
#include <gmp.h>
#include <sys/resource.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <new>

namespace knaster {
namespace {

// Searches recurse over terms and certificates. Linux grows the stack on demand, up to the limit of the moment.
void allow_deep_recursion() {
  constexpr rlim_t kStackSize = rlim_t{512} << 20;
  rlimit limit{};
  if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= kStackSize) return;
  limit.rlim_cur = std::min(kStackSize, limit.rlim_max);
  setrlimit(RLIMIT_STACK, &limit);
}

void* checked(void* block) {
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void* allocate(std::size_t size) { return checked(std::malloc(std::max<std::size_t>(size, 1))); }
void* resize(void* block, std::size_t size) { return checked(std::realloc(block, std::max<std::size_t>(size, 1))); }

// GMP and FLINT would abort. Unwinding through them leaks their scratch space, and the command's results are dropped.
void throw_when_out_of_memory() {
  cln::malloc_hook = allocate;
  mp_set_memory_functions(
      allocate, [](void* block, std::size_t, std::size_t size) { return resize(block, size); }, nullptr);
  __flint_set_memory_functions(
      allocate, [](std::size_t count, std::size_t size) { return checked(std::calloc(count, size)); }, resize,
      std::free);
}

}  // namespace

void prepare_process() {
  allow_deep_recursion();
  throw_when_out_of_memory();
  // With these ignored, a closed pipe and a full quota make `write` fail instead.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace knaster
