// Wrong: the cut method in doubles. They hold every amount exactly, but not every price.
#include <algorithm>
#include <cstdio>
#include <vector>

struct Mineral {
  int bit;
  double demand, supply, price;
};

int n, m;
std::vector<double> threshold;
std::vector<std::vector<double>> stock;
std::vector<std::vector<int>> children;

double most_leaving(int mine, int set) {
  double load = 0;
  for (int j = 0; j < m; j++) load += (set >> j & 1) * stock[mine][j];
  for (int child : children[mine]) load += most_leaving(child, set);
  return threshold[mine] < 0 ? load : std::min(load, threshold[mine]) / 2;
}

double read() {
  long long value;
  return std::scanf("%lld", &value) == 1 ? value : 0;
}

int main() {
  for (int t = read(); t > 0; t--) {
    n = read(), m = read();
    threshold.assign(n, 0);
    stock.assign(n, std::vector<double>(m));
    children.assign(n, {});
    for (int i = 0; i < n; i++) {
      threshold[i] = read();
      std::generate(stock[i].begin(), stock[i].end(), read);
    }
    for (int i = 1; i < n; i++) {
      int u = read(), v = read();
      children[v].push_back(u);
    }
    std::vector<Mineral> shop;
    for (int j = 0; j < m; j++) shop.push_back({1 << j, read(), read(), read()});
    std::sort(shop.begin(), shop.end(), [](Mineral a, Mineral b) { return a.price > b.price; });
    std::vector<double> room;
    for (int set = 0; set < 1 << m; set++) {
      room.push_back(most_leaving(0, set));
      for (Mineral x : shop) room[set] -= set & x.bit ? std::max(0.0, x.demand - x.supply) : 0;
    }
    bool possible = *std::min_element(room.begin(), room.end()) >= 0;
    double total = 0;
    for (Mineral x : shop) {
      double wanted = std::min(x.demand, x.supply), hauled = wanted;
      for (int set = 0; set < 1 << m; set++)
        if (set & x.bit) hauled = std::min(hauled, room[set]);
      for (int set = 0; set < 1 << m; set++) room[set] -= set & x.bit ? hauled : 0;
      total += (wanted - hauled) * x.price;
    }
    possible ? std::printf("%lld\n", (long long)total) : std::puts("Impossible!");
  }
}
