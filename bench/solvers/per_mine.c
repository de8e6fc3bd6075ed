/* No regions: from the leaves up, each mine hands on what it can of every set of minerals. */
#include "common.h"

int n, m, parent[1000], waiting[1000], queue[1000], order[5];
long limit[1000], stock[1000][5], load[1000][32], demand[5], supply[5], price[5], hauled[5];

long sum_of(long *amounts, int set) {
  long sum = 0;
  for (int j = 0; j < m; j++)
    if (set & 1 << j) sum += amounts[j];
  return sum;
}

void solve(void) {
  long one = 1L << 20;
  scanf("%d %d", &n, &m);
  int sets = 1 << m, size = 0;
  for (int i = 0; i < n; i++) {
    scanf("%ld", &limit[i]);
    for (int j = 0; j < m; j++) scanf("%ld", &stock[i][j]);
    waiting[i] = 0;
  }
  for (int i = 1; i < n; i++) {
    int u, v;
    scanf("%d %d", &u, &v);
    parent[u] = v;
    waiting[v]++;
  }
  for (int j = 0; j < m; j++) scanf("%ld %ld %ld", &demand[j], &supply[j], &price[j]);
  for (int i = 0; i < n; i++) {
    for (int set = 0; set < sets; set++) load[i][set] = sum_of(stock[i], set) * one;
    if (waiting[i] == 0) queue[size++] = i;
  }
  for (int i = 0; i < size; i++) {
    int mine = queue[i];
    if (mine == 0) continue;
    for (int set = 1; set < sets; set++) {
      long amount = load[mine][set];
      if (limit[mine] >= 0) amount = min(amount, limit[mine] * one) / 2;
      load[parent[mine]][set] += amount;
    }
    waiting[parent[mine]] -= 1;
    if (waiting[parent[mine]] == 0) queue[size++] = parent[mine];
  }
  for (int j = 0; j < m; j++) {
    hauled[j] = max(0, demand[j] - supply[j]) * one;
    order[j] = j;
  }
  for (int set = 1; set < sets; set++) {
    if (sum_of(hauled, set) > load[0][set]) {
      printf("Impossible!\n");
      return;
    }
  }
  __int128 total = 0;
  for (int k = 0; k < m; k++) {
    for (int later = k + 1; later < m; later++) {
      if (price[order[later]] <= price[order[k]]) continue;
      int cheaper = order[k];
      order[k] = order[later];
      order[later] = cheaper;
    }
    int j = order[k];
    long more = demand[j] * one - hauled[j];
    for (int set = 1; set < sets; set++)
      if (set & 1 << j) more = min(more, load[0][set] - sum_of(hauled, set));
    hauled[j] += more;
    long bought = demand[j] * one - hauled[j];
    total += (__int128)bought * price[j];
  }
  printf("%ld\n", (long)(total >> 20));
}
