/*
 * Random shops within the tables' constraints. Times are coarse, so that they often coincide.
 * No setup has begun in them: the SQL stories cover that.
 */
#ifndef DFJSP_TEST_SHOPS_H
#define DFJSP_TEST_SHOPS_H

#include "core/base/host.h"
#include "core/model/policy.h"
#include "core/model/shop.h"
#include "dice.h"

typedef enum Feature {
    WITH_CALENDARS = 1 << 0,
    WITH_BREAKDOWNS = 1 << 1,
    WITH_CLOSURES = 1 << 2, /* machines that stop for good */
    WITH_SETUPS = 1 << 3,
    WITH_FITTING = 1 << 4,
    WITH_SUBCONTRACTORS = 1 << 5,
    WITH_LAGS = 1 << 6,
    WITH_PRECEDENCES = 1 << 7,
    WITH_BAD_JOBS = 1 << 8, /* cycles, and operations without a machine */
    WITH_ZEROS = 1 << 9,
    WITH_CLASSES = 1 << 10,
    WITH_PINS = 1 << 11,
    WITH_HOLDS = 1 << 12,
    WITH_FREEZE = 1 << 13,
    WITH_WINDOW = 1 << 14,
    WITH_FACTS = 1 << 15,
    WITH_FOREIGN_PLAN = 1 << 16, /* a previous plan that need not be valid */
    WITH_KEEP_STARTS = 1 << 17,
    WITH_JUST_IN_TIME = 1 << 18,
    WITH_OWN_GOALS = 1 << 19,
    WITH_WEIGHTS = 1 << 20, /* of jobs */
    WITH_PRICES = 1 << 21,  /* of reshuffling and risk */
    WITH_OWN_SETUPS = 1 << 22,
    WITH_OPERATORS = 1 << 23,
    WITH_TOOLS = 1 << 24,
    WITH_NEEDS = WITH_OPERATORS | WITH_TOOLS,
    WITH_QUANTITIES = 1 << 25, /* with facts, also counts and scrap */
    WITH_OVERLAP = 1 << 26,
    WITH_PAUSES = 1 << 27,
    WITH_UNBROKEN = 1 << 28,
    WITH_PARTS = 1 << 29, /* assemblies, cancelled jobs, and the dates of single steps */
    WITH_EVERYTHING = (1 << 30) - 1,
    WITH_EXTREMES = 1 << 30 /* lengths and instants up to the tables' limits */
} Feature;

typedef struct Case {
    Shop shop;
    Policy policy;
    unsigned features;
    Duration unit;
} Case;

/* Has most of the `allowed` features, or now and then only a few of them. */
Case *draw_case(Host *host, Dice *dice, unsigned allowed, int most_jobs, int most_steps);

/* Sets running work aside at that time, with a count where the validator needs one. */
void pause_work(Host *host, Dice *dice, Shop *shop, OperationIx o, Time at);

Policy default_policy(void);

#endif
