// The bindings of the static hulls. Each declines what it cannot read exactly, and leaves it to
// fdh/_static, which knows the other forms and words the errors.
#pragma once

#include <nanobind/nanobind.h>

namespace fdh::detail {

void define_static_functions(nanobind::module_& module);

}  // namespace fdh::detail
