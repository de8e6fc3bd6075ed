// A variable for what is dug of each mineral that a region holds. Coefficients are fractions.
#include "reading.h"

void solve(const Regions &c) {
  CGAL::Quadratic_program<CGAL::Gmpq> lp(CGAL::SMALLER, true, 0, false, 0);
  for (int j = 0; j < c.m; j++) {
    lp.set_a(j, j, -1);
    lp.set_b(j, c.stock[0][j] - c.demand[j]);
    lp.set_u(j, true, c.supply[j]);
    lp.set_c(j, c.price[j]);
  }
  int dug = c.m;
  for (int r = 1; r < c.count; r++) {
    lp.set_b(c.m + r - 1, c.threshold[r]);
    for (int j = 0; j < c.m; j++) {
      if (c.stock[r][j] == 0) continue;
      CGAL::Gmpq share = 1;
      for (int passed = r; passed != 0; passed = c.above[passed], share /= 2)
        lp.set_a(dug, c.m + passed - 1, share);
      lp.set_a(dug, j, -share);
      lp.set_u(dug++, true, c.stock[r][j]);
    }
  }
  print_answer(lp, CGAL::Gmpq());
}
