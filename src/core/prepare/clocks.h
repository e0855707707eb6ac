/*
 * When an operation's machining can advance on a machine: while that works, and someone with each
 * skill is there. Only work that overlaps or must not pause has a clock other than its machine's.
 */
#ifndef DFJSP_CORE_CLOCKS_H
#define DFJSP_CORE_CLOCKS_H

#include "core/prepare/draft.h"

const Calendar *option_clock(const Draft *draft, const Option *option);

/* Whether some stretch of that clock is long enough for the whole of it. */
bool has_long_stretch(const Draft *draft, const Option *option);

#endif
