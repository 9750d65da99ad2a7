/*
 * Eigen solves for one column after another, and so reads its factors once for each. Here the columns go side by side
 * through the factors, which is several times as fast.
 */
#ifndef SUBSTITUTION_H
#define SUBSTITUTION_H

#include <algorithm>

#include "factorization.h"

/* Column k holds entry k of each right side. */
template <typename Scalar, int width>
using side_by_side = Eigen::Matrix<Scalar, width, Eigen::Dynamic>;

/*
 * Step j of a substitution. entries(visit) calls visit(row, value) for those of the factor's column j that are off the
 * diagonal.
 */
template <typename Sides, typename Entries>
void substitute(bool transposed, int j, typename Sides::Scalar pivot, Entries entries, Sides& x) {
  using Scalar = typename Sides::Scalar;
  auto own = x.col(j).eval();
  if (transposed) {
    entries([&](int i, Scalar value) { own -= value * x.col(i); });
    own *= Scalar(1) / pivot;
  } else {
    own *= Scalar(1) / pivot;
    entries([&](int i, Scalar value) { x.col(i) -= value * own; });
  }
  x.col(j) = own;
}

/* Calls solve(sides) for a few columns at a time. */
template <int width, typename Columns, typename Solve>
void in_groups_of(Columns& x, Solve solve) {
  side_by_side<typename Columns::Scalar, width> sides(width, x.rows());
  for (Eigen::Index first = 0; first < x.cols(); first += width) {
    Eigen::Index count = std::min<Eigen::Index>(width, x.cols() - first);
    sides.topRows(count) = x.middleCols(first, count).transpose();
    sides.bottomRows(width - count).setZero();
    solve(sides);
    x.middleCols(first, count) = sides.topRows(count).transpose();
  }
}

#endif
