// Group 3: with few mines, the linear program can have variables for each of them, and needs no
// regions. It is right on any case without a shop, but far too slow for 1,000 mines.
#include <CGAL/Gmpz.h>
#include <CGAL/QP_functions.h>
#include <CGAL/QP_models.h>

#include <iostream>

bool possible() {
  int n, m;
  std::cin >> n >> m;
  // Variable and row i * m + j: what leaves mine i of mineral j is at most what is there.
  CGAL::Quadratic_program<long> lp(CGAL::SMALLER, true, 0, false, 0);
  int next_row = n * m;
  for (int i = 0; i < n; i++) {
    long threshold, stock;
    std::cin >> threshold;
    for (int j = 0; j < m && std::cin >> stock; j++) {
      lp.set_a(i * m + j, i * m + j, threshold < 0 ? 1 : 2);
      lp.set_b(i * m + j, stock);
      if (threshold >= 0) lp.set_a(i * m + j, next_row, 2);
    }
    if (threshold >= 0) lp.set_b(next_row++, threshold);
  }
  for (int i = 1, u, v; i < n && std::cin >> u >> v; i++)
    for (int j = 0; j < m; j++) lp.set_a(u * m + j, v * m + j, -1);
  for (long j = 0, demand, supply, price; j < m && std::cin >> demand >> supply >> price; j++) {
    lp.set_a(j, next_row, -1);
    lp.set_b(next_row++, -demand);
  }
  return !CGAL::solve_linear_program(lp, CGAL::Gmpz()).is_infeasible();
}

int main() {
  std::ios::sync_with_stdio(false);
  int t;
  for (std::cin >> t; t > 0; t--) std::cout << (possible() ? "0\n" : "Impossible!\n");
}
