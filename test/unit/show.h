/* With SHOW=1, each shop that is run and each plan that is laid out is printed, in its units. */
#ifndef DFJSP_TEST_SHOW_H
#define DFJSP_TEST_SHOW_H

#include "core/result/layout.h"
#include "shops.h"

void show_case(const Case *given);
void show_plan(const Case *given, const Layout *layout);

#endif
