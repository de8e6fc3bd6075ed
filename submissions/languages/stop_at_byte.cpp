// Linked into a checked build. If STOP_AT_BYTE is set, the program aborts when it prints that byte
// of its output, so that the sanitizer's trace names the line that prints it.
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __cplusplus
#include <iostream>
#include <new>

// The standard has every form of `new` and `delete` call the plain one, which a program may
// replace. The sanitizer's forms do not, and would be handed memory that is not theirs.
#define USUAL __attribute__((weak))
USUAL void *operator new[](std::size_t size) { return ::operator new(size); }
USUAL void *operator new(std::size_t size, const std::nothrow_t &) noexcept {
  try {
    return ::operator new(size);
  } catch (...) {
    return 0;
  }
}
USUAL void *operator new[](std::size_t size, const std::nothrow_t &tag) noexcept {
  return ::operator new(size, tag);
}
USUAL void operator delete[](void *memory) noexcept { ::operator delete(memory); }
USUAL void operator delete(void *memory, std::size_t) noexcept { ::operator delete(memory); }
USUAL void operator delete[](void *memory, std::size_t) noexcept { ::operator delete[](memory); }
#endif

static void stop(int number) {
  (void)number;
  abort();
}

__attribute__((constructor)) static void limit_output(void) {
  const char *byte = getenv("STOP_AT_BYTE");
  if (!byte) return;
  // Output goes unbuffered to a file, which may grow only so far.
  struct rlimit size;
  size.rlim_cur = size.rlim_max = strtoul(byte, 0, 10);
  dup2(open("printed", O_WRONLY | O_CREAT, 0600), STDOUT_FILENO);
  setrlimit(RLIMIT_FSIZE, &size);
  signal(SIGXFSZ, stop);
  setvbuf(stdout, 0, _IONBF, 0);
#ifdef __cplusplus
  static std::ios_base::Init streams;
  std::cout << std::unitbuf;
#endif
}
