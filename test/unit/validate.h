/* Judges a plan's rows by the shop and the manual's rules. It calls nothing of the solver's. */
#ifndef DFJSP_TEST_VALIDATE_H
#define DFJSP_TEST_VALIDATE_H

#include "core/model/cost.h"
#include "core/result/layout.h"
#include "shops.h"
#include "tap.h"

Fault validate_plan(Host *host, const Case *given, const Row *rows);

/* The operators and tools of a plan whose rows are valid. */
Fault validate_bookings(Host *host, const Case *given, const Layout *layout);

/* The objectives and the counts that are stored with a plan. */
Fault validate_score(const Case *given, const Row *rows, const Score *score);

/*
 * Machining starts as soon as its route, and the work of its own or a higher class before it,
 * allow. For a valid plan without pins, frozen work or work of no length.
 */
Fault validate_promptness(Host *host, const Case *given, const Row *rows);

#endif
