// The four shapes of work along series. Each picks its statistic by the request's kernel.
#pragma once

#include "cpp/windows/rows.h"

namespace ndmask::windows {

void slide(const Series& series);
void slideRanks(const Series& series);
void fade(const Series& series);
void scanTimes(const Series& series);

}  // namespace ndmask::windows
