// A right solution by augmenting paths, model-written in a student's style.
#include <algorithm>
#include <cstring>
#include <iostream>
#include <map>
#include <numeric>
#include <queue>
#include <vector>
using namespace std;
typedef long long ll;

struct Edge {
  int to;
  ll cap;
};
struct Mineral {
  int need, supply, price, node;
};
const ll INF = 1LL << 61;
vector<Edge> edges;
vector<vector<int>> adj;
bool seen[32];

int addEdge(int u, int v, ll cap) {
  adj[u].push_back(edges.size());
  edges.push_back({v, cap});
  adj[v].push_back(edges.size());
  edges.push_back({u, 0});
  return edges.size() - 2;
}

ll augment(int target, ll most) {
  vector<int> via(adj.size(), -1);
  memset(seen, 0, sizeof seen);
  queue<int> todo;
  todo.push(0);
  seen[0] = true;
  while (!todo.empty()) {
    int u = todo.front();
    todo.pop();
    for (int e : adj[u]) {
      if (edges[e].cap == 0 || seen[edges[e].to]) continue;
      seen[edges[e].to] = true;
      via[edges[e].to] = e;
      todo.push(edges[e].to);
    }
  }
  if (!seen[target]) return 0;
  for (int v = target; v != 0; v = edges[via[v] ^ 1].to) most = min(most, edges[via[v]].cap);
  for (int v = target; v != 0; v = edges[via[v] ^ 1].to) {
    edges[via[v]].cap -= most;
    edges[via[v] ^ 1].cap += most;
  }
  return most;
}

ll haul(int target, ll wanted) {
  ll got = 0;
  while (got < wanted) {
    ll more = augment(target, wanted - got);
    if (more == 0) break;
    got += more;
  }
  return got;
}

void solve() {
  int n, m;
  cin >> n >> m;
  vector<int> limit(n), parent(n, -1);
  vector<vector<int>> stock(n, vector<int>(m)), below(n);
  for (int i = 0; i < n; i++) {
    cin >> limit[i];
    for (int j = 0; j < m; j++) cin >> stock[i][j];
  }
  for (int i = 1; i < n; i++) {
    int u, v;
    cin >> u >> v;
    parent[u] = v;
    below[v].push_back(u);
  }
  edges.clear();
  adj.assign(1, {});
  vector<int> order{0}, region(n, 0);
  int level[21];
  level[0] = 0;
  for (size_t k = 0; k < order.size(); k++) {
    for (int u : below[order[k]]) {
      order.push_back(u);
      region[u] = region[parent[u]];
      if (limit[u] < 0) continue;
      int id = adj.size();
      adj.emplace_back();
      level[id] = level[region[u]] + 1;
      addEdge(region[u], id, (ll)limit[u] << (20 - level[id]));
      region[u] = id;
    }
  }
  int regions = adj.size();
  vector<Mineral> minerals(m);
  for (int j = 0; j < m; j++) {
    cin >> minerals[j].need >> minerals[j].supply >> minerals[j].price;
    minerals[j].node = adj.size();
    adj.emplace_back();
    map<int, ll> held;
    for (int i = 0; i < n; i++) held[region[i]] += stock[i][j];
    for (auto [r, amount] : held) addEdge(r, regions + j, amount << (20 - level[r]));
  }
  for (Mineral &x : minerals) {
    ll lacking = (ll)max(0, x.need - x.supply) << 20;
    if (haul(x.node, lacking) < lacking) {
      cout << "Impossible!\n";
      return;
    }
  }
  sort(minerals.begin(), minerals.end(), [](auto &a, auto &b) { return a.price > b.price; });
  __int128 total = 0;
  for (Mineral &x : minerals) {
    ll wanted = (ll)min(x.need, x.supply) << 20;
    total += (__int128)(wanted - haul(x.node, wanted)) * x.price;
  }
  cout << (ll)(total >> 20) << "\n";
}

int main() {
  int t;
  cin >> t;
  while (t--) solve();
}
