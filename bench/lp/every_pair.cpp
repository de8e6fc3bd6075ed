// Two variables for every region and mineral, whether needed or not: what is dug there, and what
// reaches the region's top. Halving is a fraction.
#include "reading.h"

void solve(const Regions &c) {
  CGAL::Quadratic_program<CGAL::Gmpq> lp(CGAL::SMALLER, true, 0, false, 0);
  int pairs = c.count * c.m;
  for (int r = 0; r < c.count; r++) {
    int threshold_row = pairs + c.m + r - 1;
    if (r > 0) lp.set_b(threshold_row, c.threshold[r]);
    for (int j = 0; j < c.m; j++) {
      int reaching = r * c.m + j, dug = pairs + c.m + reaching;
      lp.set_a(reaching, reaching, 1);
      lp.set_a(dug, reaching, -1);
      lp.set_u(dug, true, c.stock[r][j]);
      if (r == 0) continue;
      lp.set_a(reaching, c.above[r] * c.m + j, CGAL::Gmpq(-1, 2));
      lp.set_a(reaching, threshold_row, 1);
    }
  }
  for (int j = 0; j < c.m; j++) {
    int bought = pairs + j;
    lp.set_a(j, bought, -1);
    lp.set_a(bought, bought, -1);
    lp.set_b(bought, -c.demand[j]);
    lp.set_u(bought, true, c.supply[j]);
    lp.set_c(bought, c.price[j]);
  }
  print_answer(lp, CGAL::Gmpq());
}
