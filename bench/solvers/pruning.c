/* Drops, clamps and joins all that cannot matter, and checks every set of what is left. */
#include "common.h"

int n, m, regions, kinds, kind[5], degree[1000], child[1000][1000], above[21], shift[21];
int level[21], alive[21];
long limit[1000], stock[1000][5], held[21][5], cap[21], lacking[5], demand[5], supply[5], price[5];
long one = 1L << 20, slack[32];

void collect(int mine, int region) {
  for (int j = 0; j < m; j++) held[region][j] += stock[mine][j];
  for (int i = 0; i < degree[mine]; i++) {
    int lower = child[mine][i];
    if (limit[lower] == 0) continue;
    if (limit[lower] < 0) {
      collect(lower, region);
      continue;
    }
    if (degree[lower] == 0) continue;
    int own = regions++;
    for (int j = 0; j < m; j++) held[own][j] = 0;
    above[own] = region;
    level[own] = level[region] + 1;
    cap[own] = limit[lower] * one;
    shift[own] = alive[own] = 1;
    collect(lower, own);
  }
}

void prune(void) {
  long wanted = 0, coming[21];
  for (int k = 0; k < kinds; k++) wanted += lacking[kind[k]];
  for (int r = 1; r < regions; r++) coming[r] = 0;
  for (int r = regions - 1; r > 0; r--) {
    long own = 0;
    int below = 0, only = 0;
    for (int k = 0; k < kinds; k++) {
      int j = kind[k];
      held[r][j] = min(held[r][j], lacking[j] << level[r]);
      held[r][j] = min(held[r][j], cap[r] / one);
      own += held[r][j];
    }
    for (int lower = r + 1; lower < regions; lower++) {
      if (!alive[lower] || above[lower] != r) continue;
      below++;
      only = lower;
    }
    coming[r] += own * one;
    if (own == 0 && below == 0) alive[r] = 0;
    if (above[r] > 0) coming[above[r]] += min(coming[r], cap[r]) / 2;
    if (coming[r] <= cap[r] || cap[r] / one >= wanted << level[r]) cap[r] = -1;
    if (own == 0 && below == 1 && cap[r] < 0) {
      shift[only] += shift[r];
      above[only] = above[r];
      alive[r] = 0;
    }
  }
}

long leaving(int region, int set) {
  long amount = 0;
  for (int k = 0; k < kinds; k++)
    if (region > 0 && (set >> k & 1)) amount += held[region][kind[k]] * one;
  for (int r = region + 1; r < regions; r++)
    if (alive[r] && above[r] == region) amount += leaving(r, set);
  if (region == 0) return amount;
  if (cap[region] >= 0) amount = min(amount, cap[region]);
  return amount >> shift[region];
}

void solve(void) {
  scanf("%d %d", &n, &m);
  for (int i = 0; i < n; i++) {
    scanf("%ld", &limit[i]);
    for (int j = 0; j < m; j++) scanf("%ld", &stock[i][j]);
    degree[i] = 0;
  }
  for (int i = 1; i < n; i++) {
    int u, v;
    scanf("%d %d", &u, &v);
    child[v][degree[v]++] = u;
  }
  for (int j = 0; j < m; j++) {
    scanf("%ld %ld %ld", &demand[j], &supply[j], &price[j]);
    held[0][j] = 0;
  }
  regions = 1;
  collect(0, 0);
  kinds = 0;
  for (int j = 0; j < m; j++) {
    lacking[j] = demand[j] - held[0][j];
    if (lacking[j] <= 0) continue;
    supply[j] = min(supply[j], lacking[j]);
    if (price[j] == 0) {
      lacking[j] -= supply[j];
      supply[j] = 0;
    }
    int place = kinds++;
    for (; place > 0 && price[kind[place - 1]] < price[j]; place--) kind[place] = kind[place - 1];
    kind[place] = j;
  }
  if (kinds == 0) {
    printf("0\n");
    return;
  }
  prune();
  for (int set = 1; set < 1 << kinds; set++) {
    slack[set] = leaving(0, set);
    for (int k = 0; k < kinds; k++)
      if (set >> k & 1) slack[set] -= (lacking[kind[k]] - supply[kind[k]]) * one;
    if (slack[set] < 0) {
      printf("Impossible!\n");
      return;
    }
  }
  long whole = 0, fraction = 0;
  for (int k = 0; k < kinds; k++) {
    long more = supply[kind[k]] * one;
    for (int set = 1; set < 1 << kinds; set++)
      if (set >> k & 1) more = min(more, slack[set]);
    for (int set = 1; set < 1 << kinds; set++)
      if (set >> k & 1) slack[set] -= more;
    long bought = supply[kind[k]] * one - more;
    whole += bought / one * price[kind[k]];
    fraction += bought % one * price[kind[k]];
  }
  printf("%ld\n", whole + fraction / one);
}
