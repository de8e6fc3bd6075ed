// Group 1: walk along the path, and note what lies before and behind the one dangerous mine.
#include <algorithm>
#include <iostream>
#include <vector>

bool possible() {
  int n, m;
  std::cin >> n >> m;
  std::vector<std::vector<long long>> mines(n, std::vector<long long>(m + 1));
  for (auto &mine : mines)
    for (long long &number : mine) std::cin >> number;
  std::vector<int> behind(n, -1);
  for (int i = 1, u, v; i < n && std::cin >> u >> v; i++) behind[v] = u;

  std::vector<long long> near(m), far(m);
  long long threshold = -1, entering = 0;
  for (int mine = 0; mine >= 0; mine = behind[mine]) {
    threshold = std::max(threshold, mines[mine][0]);
    for (int j = 0; j < m; j++) (threshold < 0 ? near : far)[j] += mines[mine][j + 1];
  }
  bool enough = true;
  for (int j = 0, demand, supply, price; j < m && std::cin >> demand >> supply >> price; j++) {
    long long hauled = 2 * std::max(0LL, demand - near[j]);
    enough &= hauled <= far[j];
    entering += hauled;
  }
  return enough && entering <= std::max(0LL, threshold);
}

int main() {
  int t;
  for (std::cin >> t; t > 0; t--) std::cout << (possible() ? "0\n" : "Impossible!\n");
}
