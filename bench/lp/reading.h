// What the formulations share: a case read into regions, and the printing of a solution.
#include <CGAL/Gmpq.h>
#include <CGAL/Gmpz.h>
#include <CGAL/QP_functions.h>
#include <CGAL/QP_models.h>

#include <iostream>
#include <vector>

struct Regions {
  int m, count = 1;
  std::vector<int> above{0}, level{0};
  std::vector<long> threshold{-1}, demand, supply, price;
  std::vector<std::vector<long>> stock;
};

inline Regions read_case() {
  Regions c;
  int n;
  std::cin >> n >> c.m;
  std::vector<long> threshold(n);
  std::vector<std::vector<long>> stock(n, std::vector<long>(c.m));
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
  std::vector<std::pair<int, int>> stack{{0, 0}};
  c.stock.assign(21, std::vector<long>(c.m));
  while (!stack.empty()) {
    auto [mine, region] = stack.back();
    stack.pop_back();
    if (threshold[mine] >= 0) {
      c.above.push_back(region);
      c.level.push_back(c.level[region] + 1);
      c.threshold.push_back(threshold[mine]);
      region = c.count++;
    }
    for (int j = 0; j < c.m; j++) c.stock[region][j] += stock[mine][j];
    for (int child : children[mine]) stack.push_back({child, region});
  }
  c.demand = c.supply = c.price = std::vector<long>(c.m);
  for (int j = 0; j < c.m; j++) std::cin >> c.demand[j] >> c.supply[j] >> c.price[j];
  return c;
}

// Each case's count of pivots goes to standard error.
template <class Program, class Exact> void print_answer(const Program &lp, Exact exact) {
  auto solution = CGAL::solve_linear_program(lp, exact);
  std::cerr << solution.number_of_iterations() << "\n";
  if (solution.is_infeasible()) {
    std::cout << "Impossible!\n";
    return;
  }
  auto value = solution.objective_value();
  CGAL::Gmpq price = CGAL::Gmpq(value.numerator()) / CGAL::Gmpq(value.denominator());
  std::cout << price.numerator() / price.denominator() << "\n";
}

void solve(const Regions &c);

int main() {
  std::ios::sync_with_stdio(false);
  int t;
  std::cin >> t;
  while (t--) solve(read_case());
}
