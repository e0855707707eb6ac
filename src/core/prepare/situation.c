#include "core/prepare/progress.h"

static Draft begin_draft(Host *host, const Shop *shop, const Policy *policy)
{
    Situation *situation = NEW(host, Situation, 1);
    Draft draft = {.host = host, .shop = shop, .policy = policy, .situation = situation};

    situation->shop = shop;
    situation->standings = draft.standings = NEW_UNSET(host, Standing, shop->operation_count);
    draft.phases = NEW_UNSET(host, Phase, 2 * shop->operation_count);
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        const Operation *operation = &shop->operations[o];

        draft.standings[o] = (Standing){.row = empty_row(STATUS_WAITING),
                                        .pin = {operation->pinned_machine, operation->pinned_start},
                                        .since = NO_TIME,
                                        .paused_on = NONE,
                                        .has_own_kind = NONE,
                                        .interrupted_on = NONE,
                                        .interrupted_at = NO_TIME,
                                        .missed = no_ends(),
                                        .set_up_on = NONE,
                                        .set_up_at = NO_TIME,
                                        .machining = NONE,
                                        .fitting = NONE};
        draft.phases[machining_of(o)] = draft.phases[fitting_of(o)] =
            (Phase){.level = LEVEL_NORMAL, .first_before = NONE, .first_after = NONE};
    }
    build_stations(&draft);
    count_pieces(&draft);
    if (shop->staffings != NULL) {
        draft.catalogue = catalogue_new(host, shop, draft.calendars, draft.stations);
        situation->begun = NEW(host, Bookings, shop->operation_count);
    }
    return draft;
}

Situation *situation_prepare(Host *host, const Shop *shop, const Policy *policy)
{
    /* Classes come twice: the window admits by class, and what it leaves out promotes nothing. */
    static void (*const steps[])(Draft *) = {
        settle_machining, hold_back_receivers, serve_running_work,   prepare_assignments,
        settle_fitting,   occupy_stations,     settle_setups,        find_delays,
        link_phases,      find_clocks,         decide_statuses,      assign_priorities,
        apply_window,     assign_priorities,   keep_set_up_machines, assign_levels,
        build_problem,    overlap_tasks,       staff_problem,        place_in_lists,
        assess_risk};
    Draft draft = begin_draft(host, shop, policy);

    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        host->poll(host);
        steps[i](&draft);
    }
    return draft.situation;
}

Time estimate_machine_end(Host *host, const Shop *shop, const Policy *policy, OperationIx operation,
                          Duration extra)
{
    Draft draft = begin_draft(host, shop, policy);
    Attempt attempt = shop->operations[operation].actual;

    attempt.expected_end = NO_TIME;
    Time end = is_paused(&shop->operations[operation])
                   ? end_if_resumed(&draft, operation, &attempt, extra)
                   : attempt_end(&draft, operation, &attempt, extra, 0);
    return draft.situation->outran_calendars ? NEVER : end;
}
