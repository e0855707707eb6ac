#include "show.h"

#include <stdio.h>
#include <stdlib.h>

#include "demands.h"

static void show_time(const Case *given, const char *name, Time time)
{
    if (time != NO_TIME)
        printf(" %s %.12g", name, (double)time / (double)given->unit);
}

static void show_index(const char *name, int index)
{
    if (index != NONE)
        printf(" %s %d", name, index);
}

static void show_spans(const Case *given, const char *name, Spans spans)
{
    for (int i = 0; i < spans.count; i++) {
        show_time(given, name, spans.spans[i].from);
        show_time(given, "to", spans.spans[i].to);
    }
}

static void show_row(const Case *given, const Row *row)
{
    printf(" status %d class %d", row->status, row->priority);
    show_index("on", row->machine);
    show_time(given, "setup", row->setup_start);
    show_time(given, "start", row->start);
    show_time(given, "to", row->machine_end);
    show_index("fitter", row->fitter);
    show_time(given, "fitting", row->fitting_start);
    show_time(given, "end", row->end);
}

static void show_timetable(const Case *given, int timetable)
{
    if (timetable == NONE)
        return;
    const Timetable *table = &given->shop.timetables[timetable];

    show_spans(given, "shift", (Spans){table->shifts.spans + 11, table->has_shifts ? 2 : 0});
    show_spans(given, "holiday", table->holidays);
    show_spans(given, "overtime", table->overtime);
}

static void show_needs(NeedRows needs)
{
    for (int i = 0; i < needs.count; i++) {
        const NeedRow *row = &needs.list[i];

        printf(" [skill %d: %.2g, %.2g", row->skill,
               (double)row->amounts[ACTIVITY_SETUP] / ONE_WHOLE,
               (double)row->amounts[ACTIVITY_MACHINING] / ONE_WHOLE);
        show_index("on", row->machine);
        printf("]");
    }
}

static void show_resources(const Case *given)
{
    const Shop *shop = &given->shop;

    for (ResourceIx r = 0; r < shop->resource_count; r++) {
        const Resource *resource = &shop->resources[r];

        printf("\n# %s %d capacity %g", resource->is_tool ? "tool" : "operator", r,
               (double)resource->capacity / ONE_WHOLE);
        for (SkillIx s = 0; s < shop->skill_count; s++)
            show_index("skill", has_skill(shop, r, s) ? s : NONE);
        show_spans(given, "absent", resource->absences);
        show_timetable(given, resource->timetable);
    }
}

static void show_machine(const Case *given, const Machine *machine)
{
    printf(" kind %d", machine->kind);
    show_spans(given, "down", machine->breakdowns);
    show_timetable(given, machine->timetable);
    show_needs(machine->needs);
    for (int i = 0; i < machine->setup_count; i++) {
        printf(" [%d>%d", machine->setups[i].from, machine->setups[i].to);
        show_time(given, "=", machine->setups[i].duration);
        printf("]");
    }
}

static void show_pieces(const char *name, Pieces pieces)
{
    if (pieces != 0)
        printf(" %s %g", name, (double)pieces / ONE_PIECE);
}

static void show_progress(const Case *given, Progress progress)
{
    show_pieces("good", progress.good);
    show_pieces("scrap", progress.scrap);
    show_time(given, "counted", progress.counted_at);
    show_time(given, "paused", progress.paused_at);
    for (int i = 0; i < progress.stints.count; i++) {
        show_index("stint on", progress.stints.list[i].machine);
        show_spans(given, "from", (Spans){&progress.stints.list[i].time, 1});
    }
}

static void show_operation(const Case *given, const Operation *operation)
{
    printf(" family %d%s%s", operation->family, operation->urgent ? " urgent" : "",
           operation->rework ? " rework" : "");
    for (int i = 0; i < operation->choice_count; i++) {
        show_index("machine", operation->choices[i].machine);
        show_time(given, "for", operation->choices[i].duration);
        show_time(given, "and",
                  operation->choices[i].setup > 0 ? operation->choices[i].setup : NO_TIME);
    }
    show_time(given, "fitting", operation->fitting);
    show_time(given, "transfer", operation->transfer);
    show_index("pinned on", operation->pinned_machine);
    show_time(given, "pinned at", operation->pinned_start);
    show_index("started on", operation->actual.machine);
    show_time(given, "started at", operation->actual.start);
    show_time(given, "machined", operation->actual_machine_end);
    show_time(given, "ended", operation->actual_end);
    show_time(given, "interrupted since", operation->interrupted.start);
    show_time(given, "release", operation->release);
    show_pieces("sends", operation->send_ahead);
    show_progress(given, progress_of(operation));
    printf("%s; was", operation->unbroken ? " unbroken" : "");
    show_row(given, &operation->previous);
}

void show_case(const Case *given)
{
    const Shop *shop = &given->shop;
    const Policy *policy = &given->policy;

    if (getenv("SHOW") == NULL)
        return;
    printf("# reason %d selection %d keep_starts %d just_in_time %d", policy->reason,
           policy->selection, policy->keep_starts, policy->just_in_time);
    show_time(given, "freeze", policy->freeze_time);
    for (int i = 0; i < OBJECTIVE_COUNT; i++)
        printf(policy->in_use[i] ? " %g" : " (%g)", policy->weights[i]);
    for (MachineIx m = 0; m < shop->machine_count; m++) {
        printf("\n# machine %d", m);
        show_machine(given, &shop->machines[m]);
    }
    show_resources(given);
    for (const Job *job = shop->jobs; job < shop->jobs + shop->job_count; job++) {
        printf("\n# job%s%s%s", job->urgent ? " urgent" : "", job->on_hold ? " on hold" : "",
               job->released ? " released" : "");
        printf("%s", job->cancelled ? " cancelled" : "");
        show_pieces("quantity", job->quantity);
        show_index("part of", job->part_of);
        show_index("at step", job->part_of != NONE ? job->part_of_step : NONE);
        show_index("order", job->order);
        show_index("fitter", job->fitter);
        show_time(given, "release", job->release);
        show_time(given, "due", job->due);
        for (int i = 0; i < job->operation_count; i++) {
            printf("\n#   %d", job->first_operation + i);
            show_operation(given, &shop->operations[job->first_operation + i]);
            if (shop->staffings != NULL)
                show_needs(shop->staffings[job->first_operation + i].needs);
        }
    }
    for (int i = 0; i < shop->precedence_count; i++) {
        printf("\n# %d before %d", shop->precedences[i].before, shop->precedences[i].after);
        show_time(given, "lag", shop->precedences[i].lag);
    }
    printf("\n");
}

void show_plan(const Case *given, const Layout *layout)
{
    for (OperationIx o = 0; getenv("SHOW") != NULL && o < given->shop.operation_count; o++) {
        printf("# %s %d", o == 0 ? "plan" : "    ", o);
        show_row(given, &layout->rows[o]);
        for (int i = 0; layout->bookings != NULL && i < layout->bookings[o].count; i++) {
            Booking *booking = &layout->bookings[o].list[i];

            printf(" [%d as %d: %.2g", booking->resource, booking->skill,
                   (double)booking->amount / ONE_WHOLE);
            show_spans(given, booking->activity == ACTIVITY_SETUP ? "sets" : "works",
                       (Spans){&booking->time, 1});
            printf("]");
        }
        printf("\n");
    }
}
