// Group 2: each dangerous mine delivers straight to the entry, so try every set of minerals.
#include <algorithm>
#include <iostream>
#include <map>
#include <vector>

struct Mine {
  long long threshold;
  std::vector<long long> stock;
  int next;
};

int main() {
  int t, n, m;
  for (std::cin >> t; t > 0 && std::cin >> n >> m; t--) {
    std::vector<Mine> mines(n);
    for (Mine &mine : mines) {
      std::cin >> mine.threshold;
      mine.stock.resize(m);
      for (long long &amount : mine.stock) std::cin >> amount;
    }
    for (int i = 1, u; i < n && std::cin >> u; i++) std::cin >> mines[u].next;
    std::map<int, std::vector<long long>> held;  // by the entry and each dangerous mine
    for (int i = 0; i < n; i++) {
      int head = i;
      while (head != 0 && mines[head].threshold < 0) head = mines[head].next;
      held[head].resize(m);
      for (int j = 0; j < m; j++) held[head][j] += mines[i].stock[j];
    }
    for (int j = 0, c, s, p; j < m && std::cin >> c >> s >> p; j++) held[0][j] -= c;

    long long worst = 0;
    for (int set = 0; set < 1 << m; set++) {
      long long halves = 0;
      for (auto &[head, stock] : held) {
        long long total = 0;
        for (int j = 0; j < m; j++) total += (set >> j & 1) * stock[j];
        halves += head == 0 ? 2 * total : std::min(total, mines[head].threshold);
      }
      worst = std::min(worst, halves);
    }
    std::cout << (worst < 0 ? "Impossible!\n" : "0\n");
  }
}
