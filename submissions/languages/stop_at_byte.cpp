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
