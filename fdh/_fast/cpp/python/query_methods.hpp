// The methods of `_native.Hull` for lines, pairs of hulls, measures and batches of queries.
#pragma once

#include "python/shared_hull.hpp"

namespace fdh::detail {

void define_query_methods(nanobind::class_<SharedHull>& hull_class);
void define_ball_hook(nanobind::module_& module);  // for tests

}  // namespace fdh::detail
