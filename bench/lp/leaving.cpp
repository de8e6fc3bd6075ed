// A variable for what leaves each dangerous mine of each mineral, and for what is bought.
#include "reading.h"

void solve(const Regions &c) {
  CGAL::Quadratic_program<long> lp(CGAL::SMALLER, true, 0, false, 0);
  for (int j = 0; j < c.m; j++) {
    lp.set_a(j, j, -1);
    lp.set_b(j, c.stock[0][j] - c.demand[j]);
    lp.set_u(j, true, c.supply[j]);
    lp.set_c(j, c.price[j]);
  }
  for (int r = 1; r < c.count; r++) {
    int threshold_row = c.count * c.m + r - 1;
    lp.set_b(threshold_row, c.threshold[r]);
    for (int j = 0; j < c.m; j++) {
      int leaving = r * c.m + j;
      lp.set_a(leaving, leaving, 2);
      lp.set_b(leaving, c.stock[r][j]);
      lp.set_a(leaving, c.above[r] * c.m + j, -1);
      lp.set_a(leaving, threshold_row, 2);
    }
  }
  print_answer(lp, CGAL::Gmpz());
}
