/* The problem gets its operators and tools, as the work that has begun leaves them. */
#include "core/prepare/begun.h"

/* Whoever has begun the setup is the first choice for the machining too. */
static Bookings preferred_bookings(const Draft *draft, OperationIx o)
{
    Bookings begun = draft->situation->begun[o], previous = usable_bookings(draft, o);

    if (begun.count == 0)
        return previous;
    Bookings all = {NEW_UNSET(draft->host, Booking, begun.count + previous.count),
                    begun.count + previous.count};

    for (int i = 0; i < begun.count; i++) {
        all.list[i] = begun.list[begun.count - 1 - i];
        all.list[i].activity = ACTIVITY_MACHINING;
        all.list[i].time.to = FOREVER;
    }
    for (int i = 0; i < previous.count; i++)
        all.list[begun.count + i] = previous.list[i];
    return all;
}

static bool any_option_has_needs(const Problem *problem)
{
    for (OptionIx i = 0; i < problem->option_count; i++) {
        if (problem->options[i].needs != NO_NEEDS)
            return true;
    }
    return false;
}

void staff_problem(Draft *draft)
{
    const Catalogue *catalogue = draft->catalogue;
    Problem *problem = &draft->situation->problem;
    bool is_initial = draft->policy->reason == REASON_INITIAL;

    if (catalogue == NULL)
        return;
    draft->situation->outran_calendars |= catalogue->outran_calendars;
    if (!any_option_has_needs(problem))
        return;
    problem->needs = catalogue->needs;
    problem->needs_count = catalogue->count;
    problem->skill_count = draft->shop->skill_count;
    problem->ending_skills = NEW_UNSET(draft->host, bool, problem->skill_count);
    for (SkillIx s = 0; s < problem->skill_count; s++)
        problem->ending_skills[s] = catalogue->trades[s].ends;
    problem->supplies = catalogue->supplies;
    problem->supplies.list = NEW_UNSET(draft->host, Supply, catalogue->supplies.count);
    for (ResourceIx r = 0; r < catalogue->supplies.count; r++) {
        Supply *supply = &problem->supplies.list[r];

        *supply = catalogue->supplies.list[r];
        supply->timeline = catalogue->begun.timelines[r];
        supply->claims.count = is_initial ? 0 : supply->claims.count;
    }

    problem->staffings = NEW(draft->host, TaskStaffing, problem->task_count);
    for (OperationIx o = 0; o < draft->shop->operation_count; o++) {
        const Standing *standing = &draft->standings[o];
        Turns turns = draft->shop->staffings[o].turns;
        bool forgets = is_initial && !standing->setup_stands;

        host_poll_at(draft->host, o);
        if (standing->machining != NONE)
            problem->staffings[standing->machining] =
                (TaskStaffing){forgets ? (Bookings){NULL, 0} : preferred_bookings(draft, o),
                               turns.machining, standing->set_up_on, standing->set_up_at};
        if (standing->fitting != NONE)
            problem->staffings[standing->fitting] =
                (TaskStaffing){{NULL, 0}, turns.fitting, NONE, NO_TIME};
    }
}
