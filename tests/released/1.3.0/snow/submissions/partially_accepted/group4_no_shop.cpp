// Group 4: with no shop, a case is possible exactly when no set of minerals falls short.
#include <algorithm>
#include <iostream>
#include <valarray>
#include <vector>

using Load = std::valarray<long long>;  // one amount for each set of minerals

void add(Load &load, int mineral, long long amount) {
  for (size_t set = 0; set < load.size(); set++) load[set] += (set >> mineral & 1) * amount;
}

bool possible() {
  int n, m;
  std::cin >> n >> m;
  std::vector<long long> threshold(n);
  std::vector<Load> load(n, Load(1 << m));
  for (int i = 0; i < n; i++) {
    std::cin >> threshold[i];
    for (int j = 0, stock; j < m && std::cin >> stock; j++) add(load[i], j, stock);
  }
  long long one = 1;  // what a whole unit counts as, so that no halving leaves a remainder
  for (long long limit : threshold) one *= limit < 0 ? 1 : 2;
  for (Load &amounts : load) amounts *= one;
  std::vector<int> parent(n), waiting(n);
  for (int i = 1, u; i < n && std::cin >> u >> parent[u]; i++) waiting[parent[u]]++;
  for (int i = 1; i < n; i++) {
    for (int u = i; u != 0 && waiting[u] == 0; u = parent[u]) {
      if (threshold[u] >= 0)
        for (long long &amount : load[u]) amount = std::min(amount, threshold[u] * one) / 2;
      load[parent[u]] += load[u];
      waiting[u] = -1;
      waiting[parent[u]]--;
    }
  }
  Load needed(1 << m);
  for (int j = 0, c, s, p; j < m && std::cin >> c >> s >> p; j++) add(needed, j, c * one);
  return Load(load[0] - needed).min() >= 0;
}

int main() {
  int t;
  for (std::cin >> t; t > 0; t--) std::cout << (possible() ? "0\n" : "Impossible!\n");
}
