// Group 3: at most 30 mines, so a set of mines fits the bits of one integer.
#include <algorithm>
#include <iostream>

const long long ONE = 1 << 20;
long long threshold[30], stock[30][5], demand[5];
unsigned children[30];
int n, m;

long long most_leaving(int mine, int minerals) {
  long long load = 0;
  for (int j = 0; j < m; j++)
    if (minerals >> j & 1) load += stock[mine][j] * ONE;
  for (int child = 0; child < n; child++)
    if (children[mine] >> child & 1) load += most_leaving(child, minerals);
  return threshold[mine] < 0 ? load : std::min(load, threshold[mine] * ONE) / 2;
}

int main() {
  int t;
  for (std::cin >> t; t > 0; t--) {
    std::cin >> n >> m;
    if (n > 30) return 0;
    for (int i = 0; i < n; i++) {
      children[i] = 0;
      std::cin >> threshold[i];
      for (int j = 0; j < m; j++) std::cin >> stock[i][j];
    }
    for (int i = 1, u, v; i < n && std::cin >> u >> v; i++) children[v] |= 1u << u;
    for (int j = 0, supply, price; j < m; j++) std::cin >> demand[j] >> supply >> price;
    bool possible = true;
    for (int minerals = 1; minerals < 1 << m; minerals++) {
      long long needed = 0;
      for (int j = 0; j < m; j++)
        if (minerals >> j & 1) needed += demand[j] * ONE;
      possible &= needed <= most_leaving(0, minerals);
    }
    std::cout << (possible ? "0\n" : "Impossible!\n");
  }
}
