/* Wrong: it hands loads up from the last mine to the first, as if tracks led to lower numbers. */
#include <stdio.h>

static int sets;

static long long next(void) {
  long long value;
  return scanf("%lld", &value) == 1 ? value : 0;
}

static long long least(long long a, long long b) { return a < b ? a : b; }

static void add(long long *load, int mineral, long long amount) {
  for (int set = 0; set < sets; set++) load[set] += (set >> mineral & 1) * amount;
}

int main(void) {
  for (int t = next(); t > 0; t--) {
    int n = next(), m = next(), possible = 1;
    sets = 1 << m;
    long long one = 1, threshold[n], load[n][sets], wanted[m], price[m];
    int parent[n];
    for (int i = 0; i < n; i++) {
      threshold[i] = next();
      if (threshold[i] >= 0) one *= 2;
      for (int set = 0; set < sets; set++) load[i][set] = 0;
      for (int j = 0; j < m; j++) add(load[i], j, next());
    }
    for (int i = 0; i < n; i++) {
      threshold[i] *= one;
      for (int set = 0; set < sets; set++) load[i][set] *= one;
    }
    for (int i = 1; i < n; i++) {
      int u = next();
      parent[u] = next();
    }
    for (int u = n - 1; u > 0; u--)
      for (int s = 0; s < sets; s++)
        load[parent[u]][s] += threshold[u] < 0 ? load[u][s] : least(load[u][s], threshold[u]) / 2;
    for (int j = 0; j < m; j++) {
      long long demand = next() * one;
      wanted[j] = least(demand, next() * one);
      price[j] = next();
      add(load[0], j, wanted[j] - demand);
    }
    for (int set = 0; set < sets; set++) possible &= load[0][set] >= 0;
    __int128 total = 0;
    for (int round = 0; round < m; round++) {
      int j = 0;
      for (int other = 1; other < m; other++) j = price[other] > price[j] ? other : j;
      long long hauled = wanted[j];
      for (int set = 0; set < sets; set++) hauled = set >> j & 1 ? least(hauled, load[0][set]) : hauled;
      add(load[0], j, -hauled);
      total += (__int128)(wanted[j] - hauled) * price[j];
      price[j] = -1;
    }
    possible ? printf("%lld\n", (long long)(total / one)) : puts("Impossible!");
  }
  return 0;
}
