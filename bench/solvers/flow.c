/* Augmenting paths from the entry through the regions to one mineral at a time. */
#include "common.h"

int n, m, regions, deepest, first[1000], next[1000], above[21], level[21], from[26];
long limit[1000], stock[1000][5], held[21][5], threshold[21], room[26][26];
long demand[5], supply[5], price[5], hauled[5];

void visit(int mine, int region) {
  if (limit[mine] >= 0) {
    above[regions] = region;
    level[regions] = level[region] + 1;
    threshold[regions] = limit[mine];
    deepest = max(deepest, level[regions]);
    region = regions++;
  }
  for (int j = 0; j < m; j++) held[region][j] += stock[mine][j];
  for (int child = first[mine]; child >= 0; child = next[child]) visit(child, region);
}

int find_path(int sink) {
  int queue[26], size = 1;
  for (int v = 0; v < regions + m; v++) from[v] = -1;
  queue[0] = from[0] = 0;
  for (int i = 0; i < size; i++) {
    for (int v = 0; v < regions + m; v++) {
      if (from[v] >= 0 || room[queue[i]][v] <= 0) continue;
      from[v] = queue[i];
      queue[size++] = v;
    }
  }
  return from[sink] >= 0;
}

void haul(int j, long goal) {
  int sink = regions + j;
  while (hauled[j] < goal && find_path(sink)) {
    long amount = goal - hauled[j];
    for (int v = sink; v != 0; v = from[v]) amount = min(amount, room[from[v]][v]);
    for (int v = sink; v != 0; v = from[v]) {
      room[from[v]][v] -= amount;
      room[v][from[v]] += amount;
    }
    hauled[j] += amount;
  }
}

void solve(void) {
  scanf("%d %d", &n, &m);
  for (int i = 0; i < n; i++) {
    scanf("%ld", &limit[i]);
    for (int j = 0; j < m; j++) scanf("%ld", &stock[i][j]);
    first[i] = -1;
  }
  for (int i = 1; i < n; i++) {
    int u, v;
    scanf("%d %d", &u, &v);
    next[u] = first[v];
    first[v] = u;
  }
  for (int j = 0; j < m; j++) scanf("%ld %ld %ld", &demand[j], &supply[j], &price[j]);
  for (int r = 0; r < 21; r++)
    for (int j = 0; j < m; j++) held[r][j] = 0;
  regions = 1;
  deepest = 0;
  visit(0, 0);
  for (int u = 0; u < regions + m; u++)
    for (int v = 0; v < regions + m; v++) room[u][v] = 0;
  for (int r = 0; r < regions; r++) {
    long scale = 1L << (deepest - level[r]);
    if (r > 0) room[above[r]][r] = threshold[r] * scale;
    for (int j = 0; j < m; j++) room[r][regions + j] = held[r][j] * scale;
  }
  for (int j = 0; j < m; j++) {
    long need = max(0, demand[j] - supply[j]) << deepest;
    hauled[j] = 0;
    haul(j, need);
    if (hauled[j] < need) {
      printf("Impossible!\n");
      return;
    }
  }
  __int128 total = 0;
  for (int turn = 0; turn < m; turn++) {
    int dearest = 0;
    for (int j = 1; j < m; j++)
      if (price[j] > price[dearest]) dearest = j;
    long goal = demand[dearest] << deepest;
    haul(dearest, goal);
    total += (__int128)(goal - hauled[dearest]) * price[dearest];
    price[dearest] = -1;
  }
  printf("%ld\n", (long)(total >> deepest));
}
