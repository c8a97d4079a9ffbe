// How a caller interrupts a long job.
#pragma once

#include <functional>

namespace fdh::detail {

// Called every few thousand steps of a long job. It stops the job by throwing.
using Poll = std::function<void()>;

}  // namespace fdh::detail
