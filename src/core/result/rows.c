#include "core/result/rows.h"

static void find_rows(const Situation *situation, const Decoder *decoder, const ShopPlan *plan,
                      Row *rows)
{
    const Problem *problem = &situation->problem;

    for (OperationIx o = 0; o < situation->shop->operation_count; o++) {
        const Standing *standing = &situation->standings[o];
        Duration fitting = situation->shop->operations[o].fitting;
        Row *row = &rows[o];

        host_poll_at(decoder->host, o);
        *row = standing->row;
        if (!is_placed(decoder, standing->machining) || !is_placed(decoder, standing->fitting)) {
            row->status = standing->machining != NONE ? STATUS_BLOCKED : row->status;
            continue;
        }
        if (standing->machining != NONE) {
            const Slot *slot = &decoder->slots[standing->machining];

            row->machine = plan_station(problem, plan, standing->machining);
            Work begin = has_needs(problem) ? decoder->staff.phases[standing->machining].begin
                                            : slot->work - slot->setup;
            if (slot->setup > 0)
                row->setup_start = calendar_start(problem->stations[row->machine].calendar, begin);
            if (standing->setup_stands && row->machine == standing->set_up_on &&
                slot->previous == NONE)
                row->setup_start = min64(situation->shop->operations[o].setup_start, slot->start);
            row->start = slot->start;
            row->machine_end = slot->end;
            row->fitting_start = fitting > 0 ? slot->end : NO_TIME;
            row->end = slot->end + fitting;
        }
        if (standing->fitting != NONE) {
            row->fitter = plan_station(problem, plan, standing->fitting);
            row->fitting_start = decoder->slots[standing->fitting].start;
            row->end = decoder->slots[standing->fitting].end;
        }
    }
}

static int64_t turn_of(const Decoder *decoder, TaskIx t)
{
    return t != NONE && is_placed(decoder, t) ? decoder->keys[t] - start_key(&decoder->slots[t])
                                              : 0;
}

void lay_out_plan(const Situation *situation, Decoder *decoder, const ShopPlan *plan,
                  Layout *layout)
{
    const Staff *staff = &decoder->staff;
    bool staffed = has_needs(&situation->problem);

    find_rows(situation, decoder, plan, layout->rows);
    if (staffed)
        turn_keys(decoder, plan, 0, situation->problem.task_count, decoder->keys);
    for (OperationIx o = 0; layout->bookings != NULL && o < situation->shop->operation_count; o++) {
        const Standing *standing = &situation->standings[o];
        Bookings planned = {NULL, 0};

        host_poll_at(decoder->host, o);
        if (staffed && standing->machining != NONE && layout->rows[o].status == STATUS_SCHEDULED) {
            Entries entries = staff->phases[standing->machining].entries;

            planned = (Bookings){&staff->roster.log[entries.first], entries.count};
            bookings_sort(planned);
        }
        layout->bookings[o] = join_bookings(decoder->host, situation, o, &layout->rows[o], planned);
        if (staffed)
            layout->turns[o] =
                (Turns){turn_of(decoder, standing->machining), turn_of(decoder, standing->fitting)};
    }
}

Guide guide_of_layout(Host *host, const Situation *situation, const Layout *layout)
{
    const Row *rows = layout->rows;
    const Problem *problem = &situation->problem;
    Guide guide = guide_of_previous(host, problem);

    for (OperationIx o = 0; o < situation->shop->operation_count; o++) {
        TaskIx machining = situation->standings[o].machining,
               fitting = situation->standings[o].fitting;

        if (machining != NONE) {
            guide.starts[machining] = rows[o].start;
            guide.options[machining] =
                task_option(problem, &problem->tasks[machining], rows[o].machine);
        }
        if (fitting != NONE) {
            guide.starts[fitting] = rows[o].fitting_start;
            guide.options[fitting] = task_option(problem, &problem->tasks[fitting], rows[o].fitter);
        }
        if (guide.turns != NULL && machining != NONE)
            guide.turns[machining] = layout->turns[o].machining;
        if (guide.turns != NULL && fitting != NONE)
            guide.turns[fitting] = layout->turns[o].fitting;
    }
    if (guide.turns != NULL)
        guide_settle_turns(host, problem, &guide);
    return guide;
}

Time job_end(const Shop *shop, const Row *rows, JobIx job)
{
    const Row *first = &rows[shop->jobs[job].first_operation];
    Time end = NO_TIME;

    for (const Row *row = first; row < first + shop->jobs[job].operation_count; row++) {
        if (row->end == NO_TIME && row->status != STATUS_FINISHED)
            return NO_TIME;
        end = max64(end, row->end);
    }
    return end;
}
