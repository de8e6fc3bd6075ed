/* Wrong: it hands loads up from the last mine to the first, as if tracks led to lower numbers. */
#include <stdio.h>

#define ONE (1LL << 20)

static long long threshold[1000], load[1000][32], wanted[5], price[5];
static int parent[1000];

static long long next(void) {
  long long value;
  return scanf("%lld", &value) == 1 ? value : 0;
}

static long long least(long long a, long long b) { return a < b ? a : b; }

static void add(int mine, int mineral, long long amount) {
  for (int set = 0; set < 32; set++) load[mine][set] += (set >> mineral & 1) * amount;
}

int main(void) {
  for (int t = next(); t > 0; t--) {
    int n = next(), m = next(), possible = 1;
    for (int i = 0; i < n; i++) {
      threshold[i] = next() * ONE;
      for (int set = 0; set < 32; set++) load[i][set] = 0;
      for (int j = 0; j < m; j++) add(i, j, next() * ONE);
    }
    for (int i = 1; i < n; i++) {
      int u = next();
      parent[u] = next();
    }
    for (int u = n - 1; u > 0; u--)
      for (int s = 0; s < 32; s++)
        load[parent[u]][s] += threshold[u] < 0 ? load[u][s] : least(load[u][s], threshold[u]) / 2;
    for (int j = 0; j < m; j++) {
      long long demand = next() * ONE;
      wanted[j] = least(demand, next() * ONE);
      price[j] = next();
      add(0, j, wanted[j] - demand);
    }
    for (int set = 0; set < 32; set++) possible &= load[0][set] >= 0;
    __int128 total = 0;
    for (int round = 0; round < m; round++) {
      int j = 0;
      for (int other = 1; other < m; other++) j = price[other] > price[j] ? other : j;
      long long hauled = wanted[j];
      for (int set = 0; set < 32; set++) hauled = set >> j & 1 ? least(hauled, load[0][set]) : hauled;
      add(0, j, -hauled);
      total += (__int128)(wanted[j] - hauled) * price[j];
      price[j] = -1;
    }
    possible ? printf("%lld\n", (long long)(total / ONE)) : puts("Impossible!");
  }
  return 0;
}
