#include "core/timing/staff.h"

Staff staff_new(Host *host, const Problem *problem)
{
    int count = problem->task_count;

    if (!has_needs(problem))
        return (Staff){.problem = problem};
    return (Staff){.problem = problem,
                   .roster = roster_new(host, &problem->supplies),
                   .phases = NEW(host, Phases, count),
                   .lacking = new_indices(host, count, NONE),
                   .keys = NEW_UNSET(host, int64_t, count),
                   .by_start = NEW_UNSET(host, TaskIx, count),
                   .slots = NEW_UNSET(host, Slot, count)};
}

/* What the task asks for if it has that setup. `is_first`: nothing is before it on its station. */
static Request staff_request(const Staff *staff, TaskIx t, OptionIx choice, Duration setup,
                             bool is_first)
{
    const Problem *problem = staff->problem;
    const Option *option = &problem->options[choice];
    const TaskStaffing *staffing = &problem->staffings[t];

    return (Request){.station = &problem->stations[option->station],
                     .needs = problem->needs[option->needs],
                     .previous = staffing->previous,
                     .setup = setup,
                     .duration = option->duration,
                     .unbroken = option->unbroken,
                     .set_up_at = is_first && setup == 0 && option->station == staffing->set_up_on
                                      ? staffing->set_up_at
                                      : NO_TIME};
}

/* Whether the task behind the gap can still be set up, now that it follows work of that kind. */
static bool leaves_next_its_setup(Staff *staff, const Gap *gap, OptionIx choice, const Slot *slot,
                                  Kind kind, Staffed *staffed)
{
    const Option *option = &staff->problem->options[choice];
    Duration setup = option_setup(&staff->problem->stations[option->station], kind, option);

    staffed->next = staff->phases[gap->task_after];
    staffed->changes_next = setup != slot->setup || staffed->own.end > staffed->next.begin;
    if (!staffed->changes_next)
        return true;
    Request request = staff_request(staff, gap->task_after, choice, setup, false);
    return place_setup_again(&staff->roster, &request, staffed->own.end, &staffed->next);
}

bool staff_fit(Staff *staff, const Gaps *gaps, const OptionIx *choices, const Slot *slots, TaskIx t,
               OptionIx choice, Work ready, Fit *fit, Staffed *staffed)
{
    const Option *option = &staff->problem->options[choice];
    const Station *station = &staff->problem->stations[option->station];
    Duration duration = option->duration;
    int last = gaps->count - 1, mark = staff->roster.count, tried = 0;

    for (int i = gaps_first_reaching(gaps, ready + duration); i <= last;
         i = ++tried < MOST_GAPS_TRIED || i == last ? i + 1 : last) {
        const Gap *gap = &gaps->list[i];
        Work limit = gap->to;

        if (i < last && gap->to - max64(gap->from, ready) < duration)
            continue;
        Duration setup = option_setup(station, gap->kind_before, option);
        if (i < last) {
            if (!gap_allows(gap, station, option,
                            station_earliest(station, ready, gap->from, setup, duration), setup))
                continue;
            limit -= setup_time(&station->setups, option->kind, gap->kind_after);
        }
        Request request = staff_request(staff, t, choice, setup, gap->task_before == NONE);
        const Phases *own = &staffed->own;

        staff->roster.effort += 8;
        staffed->changes_next = false;
        if (place_phases(&staff->roster, &request, gap->from, &ready, limit, &staffed->own) &&
            (i == last ||
             (gap_allows(gap, station, option, own->end - duration, setup) &&
              leaves_next_its_setup(staff, gap, choices[gap->task_after], &slots[gap->task_after],
                                    option->kind, staffed)))) {
            *fit = (Fit){own->start, own->end, setup, i};
            return true;
        }
        staff->roster.count = mark;
    }
    return false;
}

void staff_keep(Staff *staff, Staffed *staffed, int first)
{
    Roster *roster = &staff->roster;
    Entries tried = roster_since(roster, staffed->own.entries.first);

    roster->count = first;
    roster_copy(roster, &roster->log[tried.first], tried.count);
    staffed->own.entries.first = first;
    if (staffed->changes_next && staffed->next.entries.first >= tried.first)
        staffed->next.entries.first -= tried.first - first;
}

void staff_book(Staff *staff, TaskIx t, TaskIx next, const Staffed *staffed)
{
    if (staffed->changes_next) {
        take_other_setup(&staff->roster, staff->phases[next].entries, staffed->next.entries);
        staff->phases[next] = staffed->next;
    }
    roster_take_all(&staff->roster, staffed->own.entries);
    staff->phases[t] = staffed->own;
}

/* When the task has to end on its station's clock, for the sake of those that follow it. */
static Work latest_end(const Staff *staff, const Slot *slots, TaskIx t, const OptionIx *choices,
                       const Request *request, Time deadline)
{
    const Task *task = &staff->problem->tasks[t];

    for (const Link *link = task->afters; link < task->afters + task->after_count; link++)
        deadline = min64(deadline, link_due(staff->problem, link, slots[link->task].start,
                                            choices[t], choices[link->task]));
    Work end = station_start_for(request->station, deadline, request->duration) + request->duration;
    return slots[t].next != NONE ? min64(end, staff->phases[slots[t].next].begin) : end;
}

void staff_postpone(Staff *staff, Slot *slots, TaskIx t, const OptionIx *choices, Work wanted,
                    Time deadline)
{
    Roster *roster = &staff->roster;
    Slot *slot = &slots[t];
    Phases *phases = &staff->phases[t];
    Request request = staff_request(staff, t, choices[t], slot->setup, slot->previous == NONE);
    Work free = slot->previous != NONE ? staff->phases[slot->previous].end : request.station->free;
    Work limit = latest_end(staff, slots, t, choices, &request, deadline);
    int mark = roster->count;

    FOR_ENTRIES (booking, roster, phases->entries)
        roster_give_back(roster, booking);
    /* The latest start that is known to work, and the latest that may, close in on each other. */
    for (Work high = min64(wanted, limit - request.duration), tried = high; phases->start < high;
         tried = high - (high - phases->start) / 2) {
        Work ready = tried;
        int count = roster->count;
        Staffed staffed = {.changes_next = false};

        if (place_phases(roster, &request, free, &ready, limit, &staffed.own) &&
            staffed.own.start <= wanted) {
            staff_keep(staff, &staffed, mark);
            *phases = staffed.own;
        } else {
            roster->count = count;
            high = tried - 1;
        }
    }
    roster_take_all(roster, phases->entries);
    slot_place(slot, request.station, phases->start, phases->end - phases->start);
}
