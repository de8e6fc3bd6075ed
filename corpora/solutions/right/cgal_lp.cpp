// The intended solution: a linear program over regions, solved exactly by CGAL.
// Variables: what leaves each dangerous mine of each mineral, and what is bought.
#include <CGAL/Gmpz.h>
#include <CGAL/QP_functions.h>
#include <CGAL/QP_models.h>

#include <iostream>
#include <vector>

using Program = CGAL::Quadratic_program<long>;

void solve() {
  int n, m;
  std::cin >> n >> m;
  std::vector<long> threshold(n);
  std::vector<std::vector<long>> stock(n, std::vector<long>(m));
  for (int i = 0; i < n; i++) {
    std::cin >> threshold[i];
    for (long &amount : stock[i]) std::cin >> amount;
  }
  std::vector<std::vector<int>> children(n);
  for (int i = 1; i < n; i++) {
    int u, v;
    std::cin >> u >> v;
    children[v].push_back(u);
  }

  // Region 0 belongs to the entry; each dangerous mine starts another.
  std::vector<int> order{0}, region(n, 0), head{0}, above{0};
  for (size_t i = 0; i < order.size(); i++) {
    for (int child : children[order[i]]) {
      order.push_back(child);
      region[child] = region[order[i]];
      if (threshold[child] >= 0) {
        above.push_back(region[child]);
        region[child] = head.size();
        head.push_back(child);
      }
    }
  }
  int regions = head.size();
  std::vector<long> held(regions * m, 0);
  for (int i = 0; i < n; i++)
    for (int j = 0; j < m; j++) held[region[i] * m + j] += stock[i][j];

  // Variable and row r * m + j are about mineral j in region r. Region 0's variables are bought.
  Program lp(CGAL::SMALLER, true, 0, false, 0);
  for (int j = 0; j < m; j++) {
    long demand, supply, price;
    std::cin >> demand >> supply >> price;
    lp.set_a(j, j, -1);
    lp.set_b(j, held[j] - demand);
    lp.set_u(j, true, supply);
    lp.set_c(j, price);
  }
  for (int r = 1; r < regions; r++) {
    int threshold_row = regions * m + r - 1;
    lp.set_b(threshold_row, threshold[head[r]]);
    for (int j = 0; j < m; j++) {
      int leaving = r * m + j;
      lp.set_a(leaving, leaving, 2);
      lp.set_b(leaving, held[leaving]);
      lp.set_a(leaving, above[r] * m + j, -1);
      lp.set_a(leaving, threshold_row, 2);
    }
  }

  // Tight cases are degenerate, and only Bland's rule is sure not to cycle on them.
  CGAL::Quadratic_program_options options;
  options.set_pricing_strategy(CGAL::QP_BLAND);
  auto solution = CGAL::solve_linear_program(lp, CGAL::Gmpz(), options);
  if (solution.is_infeasible()) {
    std::cout << "Impossible!\n";
    return;
  }
  auto price = solution.objective_value();
  std::cout << price.numerator() / price.denominator() << "\n";
}

int main() {
  std::ios::sync_with_stdio(false);
  int t;
  std::cin >> t;
  while (t--) solve();
}
