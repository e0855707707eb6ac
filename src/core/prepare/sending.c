#include "core/prepare/sending.h"

#include "core/prepare/begun.h"
#include "core/prepare/clocks.h"
#include "core/prepare/progress.h"

/* A sender's work after its first batch of good pieces. */
static Duration work_after_batch(const Draft *draft, OperationIx o, MachineIx machine)
{
    const Operation *operation = &draft->shop->operations[o];

    return pieces_time(draft, o, machine, draft->standings[o].to_make) -
           pieces_time(draft, o, machine, operation->send_ahead + progress_of(operation).scrap);
}

/* A receiver's work on its last batch. */
static Duration work_on_batch(const Draft *draft, OperationIx o, MachineIx machine)
{
    return pieces_time(
        draft, o, machine,
        min64(draft->shop->operations[o - 1].send_ahead, draft->standings[o].to_make));
}

static const Calendar *running_clock(Draft *draft, OperationIx o)
{
    return attended_calendar(draft, o, draft->standings[o].row.machine, ACTIVITY_MACHINING, FOREVER,
                             (Spans){NULL, 0});
}

/*
 * Counted back from a count that has the batch, or else from the end. Work that was quicker than
 * its estimate would put that too early, so it is counted on from the start as well.
 */
Time batch_arrival(Draft *draft, OperationIx o)
{
    const Operation *operation = &draft->shop->operations[o];
    const Row *row = &draft->standings[o].row;
    Progress progress = progress_of(operation);
    bool is_counted = progress.good >= operation->send_ahead;
    Time known = is_counted ? min64(progress.counted_at, row->machine_end) : row->machine_end;
    Overlap sender = {.clock = running_clock(draft, o),
                      .rest = is_counted ? pieces_time(draft, o, row->machine,
                                                       progress.good - operation->send_ahead)
                                         : work_after_batch(draft, o, row->machine)};
    Pieces wanted = operation->send_ahead;

    if (progress.counted_at < row->start)
        wanted = max64(wanted - progress.good, 0);
    Time by_start =
        end_after(draft, sender.clock, row->start, pieces_time(draft, o, row->machine, wanted));
    return min64(known, max64(overlap_sent(&sender, known), by_start)) + operation->transfer;
}

static bool has_room_for(const Draft *draft, const Need *need, Amount amount)
{
    for (int i = 0; i < need->candidate_count && amount > 0; i++)
        amount -= draft->catalogue->supplies.list[need->candidates[i]].capacity;
    return amount <= 0;
}

bool takes_turns(const Draft *draft, OperationIx o, MachineIx machine)
{
    MachineIx next = draft->standings[o + 1].row.machine;
    const Needs *own = needs_on(draft, o, machine), *other = needs_on(draft, o + 1, next);

    for (int i = 0; own != NULL && other != NULL && i < count_needs(own); i++) {
        for (int k = 0; k < count_needs(other); k++) {
            const Need *a = &own->operators[i], *b = &other->operators[k];
            Amount both = a->amounts[ACTIVITY_MACHINING] + b->amounts[ACTIVITY_MACHINING];

            if (a->skill == b->skill && !has_room_for(draft, a, both))
                return true;
        }
    }
    return machine == next && machine != NONE && !draft->stations[machine].shared;
}

/*
 * Of an open sender, if nothing were in its way but started work, its dates, and the hours of its
 * operators and tools. NO_TIME where no machine can do it, or where the two steps take turns: to
 * hold the receiver back would then put the sender off by as much.
 */
static Time soonest_end(Draft *draft, OperationIx o, const Time *busy)
{
    const Operation *operation = &draft->shop->operations[o];
    MachineIx kept = kept_machine(draft, o);
    Time ready = max64(draft->standings[o].pin.start, operation->release), soonest = FOREVER;

    for (const Choice *choice = operation->choices;
         choice < operation->choices + operation->choice_count; choice++) {
        const Station *station = &draft->stations[choice->machine];
        Duration left = share_time(draft->standings[o].left, choice->duration);
        Work start = station_earliest(
            station, calendar_work(station->calendar, max64(ready, busy[choice->machine])),
            station->free, 0, left);

        if ((kept != NONE && kept != choice->machine) || !station_is_open(station, start, left))
            continue;
        if (takes_turns(draft, o, choice->machine))
            return NO_TIME;
        const Calendar *clock = attended_calendar(draft, o, choice->machine, ACTIVITY_MACHINING,
                                                  FOREVER, (Spans){NULL, 0});

        soonest =
            min64(soonest, end_after(draft, clock, calendar_start(station->calendar, start), left));
    }
    return soonest != FOREVER ? soonest : NO_TIME;
}

/*
 * A running receiver cannot end before its last batch has come. Its end is a fact to the search, so
 * it cannot follow where that puts a sender that is still open, only the soonest that it could.
 */
void hold_back_receivers(Draft *draft)
{
    const Shop *shop = draft->shop;
    Time *busy = NEW(draft->host, Time, shop->machine_count);

    for (OperationIx o = 0; o < shop->operation_count; o++) {
        const Row *row = &draft->standings[o].row;

        if (row->machine != NONE && !draft->stations[row->machine].shared)
            busy[row->machine] = max64(busy[row->machine], row->machine_end);
    }
    for (OperationIx o = 0; o < shop->operation_count; o++) {
        if (!is_machining(draft, o) || !receives(draft, o))
            continue;
        Row *row = &draft->standings[o].row;
        Time end = has_started(draft, o - 1) ? draft->standings[o - 1].row.machine_end
                                             : soonest_end(draft, o - 1, busy);

        if (end != NO_TIME && pieces_left(draft, o) > 0)
            row->machine_end =
                max64(row->machine_end, end_after(draft, running_clock(draft, o),
                                                  end + shop->operations[o - 1].transfer,
                                                  work_on_batch(draft, o, row->machine)));
    }
}

static Overlap overlap_of(const Draft *draft, OperationIx o, const Option *option)
{
    const Operation *operation = &draft->shop->operations[o];
    Overlap overlap = {.clock = option_clock(draft, option), .release = NO_TIME};

    if (sends_ahead(draft, o)) {
        Duration rest = work_after_batch(draft, o, option->station);

        overlap.has_batch =
            progress_of(operation).good >= operation->send_ahead || rest >= option->duration;
        overlap.rest = overlap.has_batch ? option->duration : rest;
    }
    if (receives(draft, o)) {
        overlap.lead = max64(option->duration - work_on_batch(draft, o, option->station), 0);
        if (has_started(draft, o - 1))
            overlap.release = min64(overlap_fed(&overlap, draft->standings[o - 1].row.machine_end +
                                                              operation[-1].transfer),
                                    NEVER);
    }
    return overlap;
}

/* A loose pin has no link. Its sender gets the deadline that holds whatever their options. */
static void meet_loose_pin(Draft *draft, OperationIx o)
{
    const Problem *problem = &draft->situation->problem;
    Task *sender = &problem->tasks[draft->standings[o - 1].machining];
    const Task *receiver = &problem->tasks[draft->standings[o].machining];
    Link link = {.overlaps = true, .lag = draft->shop->operations[o - 1].transfer};

    for (int i = 0; i < max_int(sender->option_count, receiver->option_count); i++)
        sender->deadline =
            min64(sender->deadline, link_due(problem, &link, receiver->release,
                                             sender->first_option + i % sender->option_count,
                                             receiver->first_option + i % receiver->option_count));
    draft->situation->problem.has_deadlines = true;
}

void overlap_tasks(Draft *draft)
{
    Problem *problem = &draft->situation->problem;

    for (OperationIx o = 0; o < draft->shop->operation_count; o++) {
        TaskIx t = draft->standings[o].machining;

        host_poll_at(draft->host, o);
        if (t == NONE || !(sends_ahead(draft, o) || receives(draft, o)))
            continue;
        Task *task = &problem->tasks[t];

        if (problem->overlaps == NULL)
            problem->overlaps = NEW(draft->host, Overlap, problem->option_count);
        for (OptionIx i = task->first_option; i < task->first_option + task->option_count; i++)
            problem->overlaps[i] = overlap_of(draft, o, &problem->options[i]);
        task->receives = receives(draft, o);
        if (task->receives && !has_started(draft, o - 1) && is_loose_pin(draft, machining_of(o)))
            meet_loose_pin(draft, o);
    }
}
