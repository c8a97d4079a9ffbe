// The bulk steps of the point-file reader. Each declines whatever is not plain, and leaves it to
// fdh/_pointfiles, which alone knows the odd cases and words the errors.
#pragma once

#include <nanobind/nanobind.h>

namespace fdh::detail {

void define_cell_functions(nanobind::module_& module);

}  // namespace fdh::detail
