/* The part of every solver that is not mutated. */
#include "common.h"

long min(long a, long b) { return a < b ? a : b; }
long max(long a, long b) { return a > b ? a : b; }

int main(void) {
  int t;
  scanf("%d", &t);
  while (t-- > 0) solve();
  return 0;
}
