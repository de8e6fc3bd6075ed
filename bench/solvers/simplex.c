/* A dense simplex tableau under Bland's rule. Every pivot is 1, so it stays in whole numbers. */
#include "common.h"

int n, m, regions, rows, columns, parent[1000], region[1000], head[21], above[21], basis[140];
long limit[1000], stock[1000][5], held[21][5], demand[5], supply[5], price[5];
long table[141][255], bound[141];

int region_of(int mine) {
  if (region[mine] < 0) region[mine] = region_of(parent[mine]);
  return region[mine];
}

int add_row(long most) {
  for (int x = 0; x < 255; x++) table[rows][x] = 0;
  bound[rows] = most;
  return rows++;
}

void pivot(int row, int column) {
  for (int i = 0; i <= rows; i++) {
    long factor = table[i][column];
    if (i == row || factor == 0) continue;
    for (int x = 0; x < columns + rows; x++) table[i][x] -= factor * table[row][x];
    bound[i] -= factor * bound[row];
  }
  basis[row] = column;
}

void optimise(void) {
  for (int i = 0; i < rows; i++) {
    table[i][columns + i] = 1;
    basis[i] = columns + i;
  }
  for (int steps = 0; steps < 100000; steps++) {
    int column = 0, row = -1;
    while (column < columns + rows && table[rows][column] >= 0) column++;
    if (column == columns + rows) break;
    for (int i = 0; i < rows; i++) {
      if (table[i][column] <= 0) continue;
      if (row < 0 || bound[i] < bound[row] || (bound[i] == bound[row] && basis[i] < basis[row]))
        row = i;
    }
    pivot(row, column);
  }
}

void solve(void) {
  scanf("%d %d", &n, &m);
  regions = 1;
  for (int i = 0; i < n; i++) {
    scanf("%ld", &limit[i]);
    for (int j = 0; j < m; j++) scanf("%ld", &stock[i][j]);
    region[i] = -1;
    if (limit[i] != -1) {
      head[regions] = i;
      region[i] = regions++;
    }
  }
  for (int i = 0; i < n - 1; i++) {
    int u, v;
    scanf("%d %d", &u, &v);
    parent[u] = v;
  }
  for (int j = 0; j < m; j++) scanf("%ld %ld %ld", &demand[j], &supply[j], &price[j]);
  region[0] = 0;
  for (int r = 0; r < regions; r++) {
    for (int j = 0; j < m; j++) held[r][j] = 0;
    if (r > 0) above[r] = region_of(parent[head[r]]);
  }
  for (int i = 0; i < n; i++)
    for (int j = 0; j < m; j++) held[region_of(i)][j] += stock[i][j];

  /* Columns: what arrives from each region, then each mineral's need and the rest of its demand. */
  long one = 1L << 20, worth[21], value[115];
  int needs = regions * m;
  columns = needs + 2 * m;
  rows = 0;
  for (int r = 0; r < regions; r++) {
    worth[r] = one;
    for (int passed = r; passed != 0; passed = above[passed]) worth[r] /= 2;
    if (r > 0) add_row(limit[head[r]] * worth[r]);
  }
  for (int r = 0; r < regions; r++) {
    for (int j = 0; j < m; j++) {
      int x = r * m + j;
      table[add_row(held[r][j] * worth[r])][x] = 1;
      for (int passed = r; passed != 0; passed = above[passed]) table[passed - 1][x] = 1;
    }
  }
  for (int j = 0; j < m; j++) {
    long sold = min(demand[j], supply[j]);
    int balance = add_row(0);
    for (int r = 0; r < regions; r++) table[balance][r * m + j] = -1;
    table[balance][needs + j] = table[balance][needs + m + j] = 1;
    table[add_row((demand[j] - sold) * one)][needs + j] = 1;
    table[add_row(sold * one)][needs + m + j] = 1;
  }
  rows = add_row(0);
  for (int j = 0; j < m; j++) {
    table[rows][needs + j] = -m - 1;
    for (int other = 0; other < m; other++)
      if (price[other] <= price[j]) table[rows][needs + m + j] -= 1;
  }
  optimise();
  for (int x = 0; x < columns; x++) value[x] = 0;
  for (int i = 0; i < rows; i++)
    if (basis[i] < columns) value[basis[i]] = bound[i];
  __int128 total = 0;
  for (int j = 0; j < m; j++) {
    long bought = demand[j] * one - value[needs + j] - value[needs + m + j];
    if (value[needs + j] < (demand[j] - supply[j]) * one) {
      printf("Impossible!\n");
      return;
    }
    total += (__int128)bought * price[j];
  }
  printf("%ld\n", (long)(total / one));
}
