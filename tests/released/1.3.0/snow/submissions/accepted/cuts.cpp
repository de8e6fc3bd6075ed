// No LP: for each set of minerals, find the most of them that can reach the entry together.
// First haul what the shop lacks, then as much as fits of each mineral, the dearest first.
#include <algorithm>
#include <cstdio>
#include <numeric>
#include <vector>

using Amount = long long;

Amount read() {
  Amount value;
  return std::scanf("%lld", &value) == 1 ? value : 0;
}

void solve() {
  int n = read(), m = read(), sets = 1 << m;
  std::vector<Amount> threshold(n);
  std::vector<std::vector<Amount>> load(n, std::vector<Amount>(sets));
  Amount one = 1;  // what a whole unit counts as, so that no halving leaves a remainder
  for (int i = 0; i < n; i++) {
    threshold[i] = read();
    if (threshold[i] >= 0) one *= 2;
    for (int j = 0; j < m; j++) {
      Amount stock = read();
      for (int set = 0; set < 1 << j; set++) load[i][set | 1 << j] = load[i][set] + stock;
    }
  }
  for (auto &amounts : load)
    for (Amount &amount : amounts) amount *= one;
  std::vector<int> parent(n), order{0};
  std::vector<std::vector<int>> children(n);
  for (int i = 1; i < n; i++) {
    int u = read();
    children[parent[u] = read()].push_back(u);
  }
  for (int i = 0; i < n; i++)
    for (int child : children[order[i]]) order.push_back(child);
  for (int i = n - 1; i > 0; i--) {
    int u = order[i];
    for (int set = 0; set < sets; set++)
      load[parent[u]][set] +=
          threshold[u] < 0 ? load[u][set] : std::min(load[u][set], threshold[u] * one) / 2;
  }

  std::vector<Amount> &room = load[0], wanted(m), price(m);
  auto haul = [&](int j, Amount amount) {
    for (int set = 0; set < sets; set++)
      if (set >> j & 1) room[set] -= amount;
  };
  for (int j = 0; j < m; j++) {
    Amount demand = read() * one, supply = read() * one;
    price[j] = read();
    wanted[j] = std::min(demand, supply);
    haul(j, demand - wanted[j]);
  }
  if (*std::min_element(room.begin(), room.end()) < 0) {
    std::puts("Impossible!");
    return;
  }
  std::vector<int> dearest(m);
  std::iota(dearest.begin(), dearest.end(), 0);
  std::sort(dearest.begin(), dearest.end(), [&](int a, int b) { return price[a] > price[b]; });
  __int128 total = 0;
  for (int j : dearest) {
    Amount hauled = wanted[j];
    for (int set = 0; set < sets; set++)
      if (set >> j & 1) hauled = std::min(hauled, room[set]);
    haul(j, hauled);
    total += (__int128)(wanted[j] - hauled) * price[j];
  }
  std::printf("%lld\n", (Amount)(total / one));
}

int main() {
  for (int t = read(); t > 0; t--) solve();
}
