/* Work lists: what counts as reshuffled, and what a refresh and a checkpoint leave as it is. */
#include "core/search/improve/shifts.h"
#include "runs.h"

/* Without these, every operation has its own instant on its machine, so rows give the lists. */
#define PLAIN_LISTS (WITH_EVERYTHING & ~(WITH_ZEROS | WITH_SUBCONTRACTORS | WITH_FOREIGN_PLAN))

static bool stays_listed(const Shop *shop, const Row *rows, OperationIx o)
{
    return rows[o].status == STATUS_SCHEDULED &&
           previous_place_of(&shop->operations[o]).machine == rows[o].machine;
}

/* The longest run that ends with `o`, and has the same order in both plans. */
static int run_to(const Shop *shop, const Row *rows, OperationIx o, int *runs)
{
    if (runs[o] > 0)
        return runs[o];
    runs[o] = 1;
    for (OperationIx p = 0; p < shop->operation_count; p++) {
        if (stays_listed(shop, rows, p) && rows[p].machine == rows[o].machine &&
            rows[p].start < rows[o].start &&
            shop->operations[p].previous.start <= shop->operations[o].previous.start)
            runs[o] = max_int(runs[o], run_to(shop, rows, p, runs) + 1);
    }
    return runs[o];
}

static int reshuffled_in(Host *host, const Shop *shop, const Row *rows)
{
    int *runs = NEW(host, int, shop->operation_count),
        *longest = NEW(host, int, shop->machine_count);
    int count = 0;

    for (OperationIx o = 0; o < shop->operation_count; o++) {
        count += rows[o].status == STATUS_SCHEDULED &&
                 previous_place_of(&shop->operations[o]).machine != NONE;
        if (stays_listed(shop, rows, o))
            longest[rows[o].machine] =
                max_int(longest[rows[o].machine], run_to(shop, rows, o, runs));
    }
    for (MachineIx m = 0; m < shop->machine_count; m++)
        count -= longest[m];
    return count;
}

static Fault count_is_right(Host *host, Dice *dice)
{
    Case *given = draw_live_case(host, dice, PLAIN_LISTS, 8, 4);
    Effort effort = small_effort(ALGORITHM_NSGA2, 0);

    given->policy.reason = REASON_MANUAL;
    Outcome outcome = run_case(host, given, &effort);
    for (int i = 0; i < outcome.plan_count; i++) {
        int counted = reshuffled_in(host, &given->shop, lay_out(host, &outcome, outcome.plans[i]));
        int stated = count_reshuffled(&outcome.search->first->decoder, outcome.plans[i]);

        REQUIRE(counted == stated, "plan %d reshuffles %d, not %d", i, counted, stated);
    }
    return NULL;
}

/* Nothing here takes work's place from it: no pin, no machine that stops, and no report out of
 * turn. */
static Fault refresh_keeps_lists(Host *host, Dice *dice)
{
    Case *given =
        draw_case(host, dice, PLAIN_LISTS & ~(WITH_PINS | WITH_CLOSURES | WITH_FACTS), 8, 4);
    Effort effort = small_effort(ALGORITHM_NSGA2, 0);
    Outcome outcome = run_case(host, given, &effort);

    apply_outcome(host, given, &outcome);
    let_time_pass(host, dice, given);
    given->policy.reason = REASON_REFRESH;
    effort.algorithm = (Algorithm)roll(dice, ALGORITHM_MEMETIC, ALGORITHM_NSGA2);
    outcome = run_case(host, given, &effort);
    int reshuffled = reshuffled_in(host, &given->shop, lay_out(host, &outcome, outcome.plans[0]));

    REQUIRE(reshuffled == 0, "it reshuffles %d", reshuffled);
    REQUIRE(outcome.search->moves == 0, "it has searched");
    return validate_outcome(host, given, &outcome);
}

static Fault checkpoint_changes_nothing(Host *host, Dice *dice)
{
    Case *given = draw_live_case(host, dice, WITH_EVERYTHING, 8, 4);
    Search *search = run_case(host, given, NULL).search;
    const Problem *problem = search->problem;
    Decoder whole = decoder_new(host, problem), *decoder = &search->first->decoder;
    ShopPlan draft = plan_new(host, problem);
    Lineup lineup = lineup_new(host, &search->routes, decoder, &draft);

    if (problem->task_count == 0)
        return NULL;
    lineup_open(&lineup, &search->archive.champion);
    for (int i = 0; i < 20; i++) {
        lineup_draft(&lineup);
        shift_work(&lineup, &dice->random);
        lineup_close_draft(&lineup);
        lineup.style = (Style){FILL_GAPS, 1};
        lineup_decode(&lineup);
        for (TaskIx t = 0; t < problem->task_count; t++) {
            const Slot *slot = &decoder->slots[t];

            REQUIRE(slot->start >=
                        min64(ready_time(problem, t, draft.choice[t], draft.choice, decoder->slots),
                              NEVER),
                    "%d is not ready", t);
            REQUIRE(slot->previous == NONE || decoder->slots[slot->previous].end <= slot->start,
                    "%d overlaps", t);
        }
        if (one_in(dice, 2))
            lineup_keep_times(&lineup);
    }

    /* With keys that stay, the times are those of decoding the whole order. Only work of no length
     * may take another of the places that one instant offers. */
    if (given->features & WITH_ZEROS)
        return NULL;
    COPY(whole.keys, search->routes.dues, problem->task_count);
    lineup_draft_by_keys(&lineup, whole.keys);
    lineup_decode(&lineup);
    lineup_keep(&lineup);
    lineup_draft(&lineup);
    shift_priorities(&lineup, &dice->random);
    lineup_close_draft(&lineup);
    lineup_decode(&lineup);
    decode_levels(&whole, &draft, lineup.style, LEVEL_COUNT);
    for (TaskIx t = 0; t < problem->task_count; t++)
        REQUIRE(whole.slots[t].start == decoder->slots[t].start &&
                    whole.slots[t].setup == decoder->slots[t].setup,
                "%d has other times", t);
    return NULL;
}

int main(void)
{
    check_property("the count of reshuffled operations is that of the lists", count_is_right, 500);
    check_property("a refresh keeps every list", refresh_keeps_lists, 1000);
    check_property("decoding from a checkpoint is as good as from the start",
                   checkpoint_changes_nothing, 1000);
    return checks_done();
}
