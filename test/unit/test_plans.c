/* What holds for every plan of every algorithm, on random shops. */
#include "core/result/plan_warnings.h"
#include "core/result/rows.h"
#include "core/result/stale.h"
#include "runs.h"
#include "validate.h"

static Fault run_is_valid(Host *host, Dice *dice, unsigned features, const Effort *effort)
{
    Case *given = draw_live_case(host, dice, features, 6, 4);
    Outcome outcome = run_case(host, given, effort);

    return validate_outcome(host, given, &outcome);
}

static Fault repair_is_valid(Host *host, Dice *dice)
{
    return run_is_valid(host, dice, WITH_EVERYTHING, NULL);
}

static Effort genetic_effort(Dice *dice)
{
    Algorithm algorithm = one_in(dice, 2) ? ALGORITHM_MOGA : ALGORITHM_NSGA2;

    return small_effort(algorithm, roll(dice, 0, 99));
}

/* The default search is the slowest by far, so it gets few of the trials. */
static Effort any_effort(Dice *dice)
{
    return one_in(dice, 30) ? small_effort(ALGORITHM_MEMETIC, 0) : genetic_effort(dice);
}

static Fault genetic_is_valid(Host *host, Dice *dice)
{
    Effort effort = genetic_effort(dice);

    return run_is_valid(host, dice, WITH_EVERYTHING, &effort);
}

static Fault memetic_is_valid(Host *host, Dice *dice)
{
    Effort effort = small_effort(ALGORITHM_MEMETIC, roll(dice, 0, 99));

    return run_is_valid(host, dice, WITH_EVERYTHING, &effort);
}

static Fault larger_shops_are_valid(Host *host, Dice *dice)
{
    Case *given = draw_search_case(host, dice, WITH_EVERYTHING & ~WITH_BAD_JOBS, 40, 4);
    Effort effort = small_effort(ALGORITHM_MEMETIC, 0);

    given->policy.max_plans = 3;
    Outcome outcome = run_case(host, given, &effort);
    return validate_outcome(host, given, &outcome);
}

/* As when reports come in during the search. */
static Fault following_is_valid(Host *host, Dice *dice)
{
    Case *given = draw_live_case(host, dice, WITH_EVERYTHING, 6, 4);
    Effort effort = genetic_effort(dice);
    Outcome outcome = run_case(host, given, &effort);
    Layout layout = lay_out_whole(host, &outcome, outcome.plans[0]);
    int essential;

    let_time_pass(host, dice, given);
    outcome = run_case(host, given, NULL);
    Guide guide = guide_of_layout(host, outcome.situation, &layout);
    search_follow(outcome.search, &guide);
    outcome.plan_count =
        archive_shortlist(host, &outcome.search->archive, &outcome.plans, &essential);
    return validate_outcome(host, given, &outcome);
}

static Fault extremes_are_valid(Host *host, Dice *dice)
{
    Effort effort = any_effort(dice);

    return run_is_valid(host, dice, WITH_EVERYTHING | WITH_EXTREMES, &effort);
}

static Fault no_class_waits(Host *host, Dice *dice)
{
    /* A started operation's row shows neither the class of its fitting, nor its first batch. */
    unsigned unseen = WITH_PAUSES | (one_in(dice, 2) ? WITH_FITTING | WITH_OVERLAP : WITH_FACTS);
    Case *given = draw_search_case(
        host, dice, WITH_EVERYTHING & ~(WITH_PINS | WITH_FREEZE | WITH_ZEROS | WITH_NEEDS | unseen),
        6, 4);
    Effort effort = any_effort(dice);
    Outcome outcome = run_case(host, given, &effort);

    for (int i = 0; i < outcome.plan_count; i++)
        TRY(validate_promptness(host, given, lay_out(host, &outcome, outcome.plans[i])));
    return NULL;
}

/* Setups depend on the order of work of no length at one instant, which rows do not give. */
static unsigned with_plain_order(Dice *dice)
{
    return WITH_EVERYTHING & ~(one_in(dice, 2) ? WITH_ZEROS : WITH_SETUPS | WITH_OWN_SETUPS);
}

static Fault stored_plans_fit(Host *host, Dice *dice)
{
    Case *given = draw_live_case(host, dice, with_plain_order(dice), 6, 4);
    Effort effort = genetic_effort(dice);
    Outcome outcome = run_case(host, given, one_in(dice, 2) ? &effort : NULL);
    const Warnings *warnings = &outcome.situation->warnings;
    bool *broken_pins = NEW(host, bool, given->shop.operation_count);
    Policy open = given->policy;

    open.window_operations = open.horizon = FOREVER;
    open.freeze_time = 0;
    const Situation *situation = situation_prepare(host, &given->shop, &open);
    for (int i = 0; i < outcome.plan_count; i++) {
        Layout layout = lay_out_whole(host, &outcome, outcome.plans[i]);

        warn_of_plan(host, outcome.situation, &outcome.search->first->decoder, outcome.plans[i]);
        for (int k = 0; k < warnings->count; k++)
            broken_pins[warnings->list[k].operation] |= warnings->list[k].code == WARN_PIN_START ||
                                                        warnings->list[k].code == WARN_PIN_MACHINE;
        Verdict verdict = judge_stored_plan(host, situation, &layout, broken_pins);
        REQUIRE(verdict.contradiction == FITS, "plan %d has contradiction %d at %d", i,
                verdict.contradiction, verdict.operation);
        TRY(validate_plan(host, given, layout.rows));
        TRY(validate_bookings(host, given, &layout));
    }
    return NULL;
}

/*
 * There is no window, because the second run may take in more work. All or nothing is frozen,
 * because work moves up into any gap before work that has just risen above it; and nothing
 * where work may be held back, because frozen work never is.
 */
static Fault second_run_is_calm(Host *host, Dice *dice)
{
    Case *given = draw_live_case(host, dice, with_plain_order(dice) & ~WITH_WINDOW, 6, 4);
    Effort effort = any_effort(dice);
    bool holds_back = given->policy.keep_starts || given->policy.just_in_time;

    given->policy.freeze_time = 0;
    given->policy.reason = REASON_MANUAL;
    Outcome first = run_case(host, given, &effort);
    Score kept = first.plans[0]->score;
    apply_outcome(host, given, &first);
    kept.objectives[INSTABILITY] = kept.moved = kept.reassigned = kept.refitted = 0;
    kept.demands[DEMAND_BROKEN_PROMISES] = 0;
    kept.reshuffling = 0;

    effort.seed++;
    given->policy.freeze_time = one_in(dice, 3) && !holds_back ? ONE_YEAR : 0;
    Outcome second = run_case(host, given, &effort);
    const Score *score = &second.plans[0]->score;
    TRY(validate_outcome(host, given, &second));
    REQUIRE(score->moved + score->reassigned + score->refitted == 0 ||
                compare_scores(&second.search->archive.selection, score, &kept) < 0,
            "%d moved, %d reassigned and %d refitted for no gain", score->moved, score->reassigned,
            score->refitted);
    return NULL;
}

/* Operation 0 is frozen on a machine that closes before its part can come, and 1 behind it. */
static Fault blocked_frozen_work_blocks_no_other(Host *host, Dice *dice)
{
    Case *given;

    do
        given = draw_case(host, dice, 0, 3, 1);
    while (given->shop.job_count < 3 || given->shop.machine_count < 2);
    Shop *shop = &given->shop;
    Operation *operations = shop->operations;

    given->policy.reason = REASON_MANUAL;
    given->policy.freeze_time = 100;
    shop->machines[0].breakdowns = (Spans){&(Span){10, FOREVER}, 1};
    shop->precedences = &(Precedence){2, 0, 0};
    shop->precedence_count = 1;
    for (OperationIx o = 0; o < 3; o++) {
        operations[o].choices[0] = o < 2 ? (Choice){0, 0, 2} : (Choice){1, 0, 20};
        operations[o].choice_count = 1;
        operations[o].previous.machine = operations[o].choices[0].machine;
        operations[o].previous.start = o < 2 ? 20 + 2 * o : 0;
    }
    Outcome outcome = run_case(host, given, NULL);
    const Row *rows = lay_out(host, &outcome, outcome.plans[0]);
    REQUIRE(rows[0].status == STATUS_BLOCKED && rows[1].status == STATUS_SCHEDULED,
            "their statuses are %d and %d", rows[0].status, rows[1].status);
    return validate_outcome(host, given, &outcome);
}

int main(void)
{
    check_property("a repaired plan is valid", repair_is_valid, 2000);
    check_property("the plans of moga and nsga2 are valid", genetic_is_valid, 1000);
    check_property("the plans of memetic are valid", memetic_is_valid, 60);
    check_property("so are its plans of larger shops", larger_shops_are_valid, 12);
    check_property("a plan carried over to a changed shop is valid", following_is_valid, 300);
    check_property("plans are valid at the limits of time", extremes_are_valid, 500);
    check_property("no class waits for a lower one, or for nothing", no_class_waits, 500);
    check_property("a stored plan fits its unchanged shop", stored_plans_fit, 1000);
    check_property("a second run moves nothing unless it gains", second_run_is_calm, 500);
    check_property("frozen work without room blocks no other", blocked_frozen_work_blocks_no_other,
                   1);
    return checks_done();
}
